namespace ActorStack.Rendering.Fonts;

/// <summary>
/// Rebuilds TrueType outlines from the seven streams that WOFF2 parts them into: https://www.w3.org/TR/WOFF2/#glyf_table_format
/// </summary>
internal sealed class Woff2Glyphs
{
    private const int MaxPoints = ushort.MaxValue;

    private readonly ByteCursor _contours, _pointCounts, _flags, _coordinates, _composites, _boxes, _instructions;
    private readonly ReadOnlyMemory<byte> _hasBox;

    public Woff2Glyphs(byte[] table)
    {
        var (header, body) = (new ByteCursor(table.AsMemory(8)), new ByteCursor(table.AsMemory(36)));
        (_contours, _pointCounts, _flags, _coordinates, _composites, _boxes, _instructions) =
            (Next(), Next(), Next(), Next(), Next(), Next(), Next());
        LeftEdges = new short[BigEndian.U16(table, 4)];
        _hasBox = _boxes.Take(4 * ((LeftEdges.Length + 31) / 32));

        ByteCursor Next() => new(body.Take(header.I32()));
    }

    /// <summary>Each glyph's least x, once rebuilt.</summary>
    public short[] LeftEdges { get; }

    public (byte[] Glyphs, byte[] Offsets) Rebuild()
    {
        using MemoryStream glyphs = new(), offsets = new();
        for (var i = 0; i < LeftEdges.Length; i++)
        {
            var (start, contours) = ((int)glyphs.Length, _contours.I16());
            var box = _boxes.Take((_hasBox.Span[i / 8] & (0x80 >> (i % 8))) != 0 ? 8 : 0);
            offsets.Write32(start);
            if (contours != 0)
            {
                glyphs.Write16(contours);
                glyphs.Write(box.Span);
                WriteOutline(glyphs, contours, needsBox: box.IsEmpty);
                glyphs.Write(new byte[-glyphs.Length & 3]);
                LeftEdges[i] = BigEndian.I16(glyphs.GetBuffer(), start + 2);
            }
        }

        offsets.Write32((int)glyphs.Length);
        return (glyphs.ToArray(), offsets.ToArray());
    }

    private void WriteOutline(Stream output, int contours, bool needsBox)
    {
        if (contours < 0)
        {
            WriteComposite(output);
            return;
        }

        var (ends, count) = (new int[contours], 0);
        for (var i = 0; i < contours; i++)
        {
            count += _pointCounts.Short255();
            ends[i] = count <= MaxPoints ? count - 1 : throw new InvalidDataException("one of its glyphs has too many points");
        }

        var flags = _flags.Take(count).ToArray();
        var steps = Array.ConvertAll(flags, flag => ReadStep(flag & 127));
        if (needsBox)
        {
            WriteBox(output, steps);
        }

        Array.ForEach(ends, output.Write16);
        WriteInstructions(output);

        // The plainest encoding: one flag for each point, saying only whether it is on the curve, and two bytes for each step.
        output.Write(Array.ConvertAll(flags, flag => (byte)(flag < 128 ? 1 : 0)));
        Array.ForEach(steps, step => output.Write16(step.X));
        Array.ForEach(steps, step => output.Write16(step.Y));
    }

    private static void WriteBox(Stream output, (int X, int Y)[] steps)
    {
        int x = 0, y = 0, left = short.MaxValue, bottom = short.MaxValue, right = short.MinValue, top = short.MinValue;
        foreach (var step in steps)
        {
            (x, y) = (x + step.X, y + step.Y);
            (left, bottom, right, top) = (Math.Min(left, x), Math.Min(bottom, y), Math.Max(right, x), Math.Max(top, y));
        }

        Array.ForEach([left, bottom, right, top], output.Write16);
    }

    private (int X, int Y) ReadStep(int flag)
    {
        int x, y;
        switch (flag)
        {
            case < 20:
                var length = (((flag % 10) & 14) << 7) + _coordinates.U8();
                length = flag % 2 == 1 ? length : -length;
                return flag < 10 ? (0, length) : (length, 0);
            case < 84:
                var both = _coordinates.U8();
                (x, y) = (1 + ((flag - 20) & 0x30) + (both >> 4), 1 + (((flag - 20) & 0x0C) << 2) + (both & 15));
                break;
            case < 120:
                (x, y) = (1 + ((flag - 84) / 12 << 8) + _coordinates.U8(), 1 + ((flag - 84) % 12 >> 2 << 8) + _coordinates.U8());
                break;
            case < 124:
                var packed = (_coordinates.U16() << 8) | _coordinates.U8();
                (x, y) = (packed >> 12, packed & 0xFFF);
                break;
            default:
                (x, y) = (_coordinates.U16(), _coordinates.U16());
                break;
        }

        return ((flag & 1) != 0 ? x : -x, (flag & 2) != 0 ? y : -y);
    }

    private void WriteComposite(Stream output)
    {
        const int WordArguments = 1, Scale = 8, More = 0x20, TwoScales = 0x40, Matrix = 0x80, Instructions = 0x100;
        int flags, allFlags = 0;
        do
        {
            flags = _composites.U16();
            allFlags |= flags;
            var transformLength = (flags & Scale) != 0 ? 2 : (flags & TwoScales) != 0 ? 4 : (flags & Matrix) != 0 ? 8 : 0;
            output.Write16(flags);
            output.Write(_composites.Take(2 + ((flags & WordArguments) != 0 ? 4 : 2) + transformLength).Span);
        }
        while ((flags & More) != 0);

        if ((allFlags & Instructions) != 0)
        {
            WriteInstructions(output);
        }
    }

    private void WriteInstructions(Stream output)
    {
        var length = _coordinates.Short255();
        output.Write16(length);
        output.Write(_instructions.Take(length).Span);
    }
}
