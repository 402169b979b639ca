namespace ActorStack.Rendering.Fonts;

/// <summary>The code points that a face has glyphs for.</summary>
internal sealed class CharacterMap
{
    // The first code point of each range and the one after its last, in order.
    private readonly List<int> _edges = [];

    private CharacterMap()
    {
    }

    public static CharacterMap Empty { get; } = new();

    public static CharacterMap Read(ReadOnlySpan<byte> cmap)
    {
        var map = new CharacterMap();
        ReadOnlySpan<byte> best = default;
        for (var i = 0; i < cmap.U16(2); i++)
        {
            var record = cmap[(4 + (8 * i))..];
            var table = cmap[record.I32(4)..];
            var isUnicode = (record.U16(0), record.U16(2)) is (0, _) or (3, 0 or 1 or 10);
            if (isUnicode && (table.U16(0) is 12 or 13 || (table.U16(0) == 4 && best.IsEmpty)))
            {
                best = table;
            }
        }

        if (!best.IsEmpty && best.U16(0) == 4)
        {
            map.AddSegments(best);
        }
        else if (!best.IsEmpty)
        {
            for (int i = 0, count = best.I32(12); i < count; i++)
            {
                map.Add(best.I32(16 + (12 * i)), best.I32(20 + (12 * i)));
            }
        }

        return map;
    }

    public bool Contains(int codePoint)
    {
        var index = _edges.BinarySearch(codePoint);
        return index >= 0 ? index % 2 == 0 : ~index % 2 == 1;
    }

    private void AddSegments(ReadOnlySpan<byte> table)
    {
        int size = table.U16(6), next = 0;
        for (var i = 0; i < size; i += 2)
        {
            int last = table.U16(14 + i), first = table.U16(16 + size + i), delta = table.U16(16 + (2 * size) + i);
            var offsetAt = 16 + (3 * size) + i;
            for (next = Math.Max(next, first); next <= last && next < 0xFFFF; next++)
            {
                var glyphAt = offsetAt + table.U16(offsetAt) + (2 * (next - first));
                var glyph = table.U16(offsetAt) == 0 ? (ushort)(next + delta) : glyphAt + 2 <= table.Length ? table.U16(glyphAt) : 0;
                if (glyph != 0)
                {
                    Add(next, next);
                }
            }
        }
    }

    private void Add(int first, int last)
    {
        if (_edges.Count > 0 && _edges[^1] == first && last >= first)
        {
            _edges[^1] = last + 1;
        }
        else if ((_edges.Count == 0 || _edges[^1] < first) && last >= first)
        {
            _edges.AddRange([first, last + 1]);
        }
    }
}
