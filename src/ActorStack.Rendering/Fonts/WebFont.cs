using System.IO.Compression;
using SkiaSharp;

namespace ActorStack.Rendering.Fonts;

/// <summary>Makes a face of a font file that a page has loaded: TrueType, OpenType, WOFF or WOFF2.</summary>
internal static class WebFont
{
    /// <exception cref="InvalidDataException">It is not a font, or it unpacks to more than <paramref name="maxBytes"/>.</exception>
    public static FontFace Read(byte[] file, int maxBytes)
    {
        var plain = Unpack(file, maxBytes);
        return plain.Length > 0 && FontFace.ReadAll(() => SKData.CreateCopy(plain)) is [var face, ..]
            ? face
            : throw new InvalidDataException("it is not a TrueType, OpenType, WOFF or WOFF2 font");
    }

    /// <summary>The plain OpenType file, which is all that HarfBuzz reads.</summary>
    public static byte[] Unpack(byte[] file, int maxBytes)
    {
        try
        {
            return file.AsSpan().StartsWith("wOFF"u8) ? Assemble(BigEndian.I32(file, 4), ReadWoffTables(file, maxBytes))
                : file.AsSpan().StartsWith("wOF2"u8) ? Assemble(BigEndian.I32(file, 4), Woff2.ReadTables(file, maxBytes))
                : file;
        }
        catch (Exception error)
            when (error is ArgumentException or IndexOutOfRangeException or IOException or OverflowException or KeyNotFoundException)
        {
            throw new InvalidDataException("its tables are damaged", error);
        }
    }

    public static void CheckSize(long size, int maxBytes)
    {
        if (size < 0 || size > maxBytes)
        {
            throw new InvalidDataException("it unpacks to more than render.max-font-size");
        }
    }

    // https://www.w3.org/TR/WOFF/#TableDirectory
    private static Dictionary<string, byte[]> ReadWoffTables(byte[] file, int maxBytes)
    {
        var (tables, total) = (new Dictionary<string, byte[]>(), 0L);
        for (var i = 0; i < BigEndian.U16(file, 12); i++)
        {
            ReadOnlySpan<byte> entry = file.AsSpan(44 + (20 * i), 20);
            CheckSize(total += (uint)entry.I32(12), maxBytes);
            var table = new byte[entry.I32(12)];
            Stream stored = new MemoryStream(file, entry.I32(4), entry.I32(8));
            using var content = stored.Length < table.Length ? new ZLibStream(stored, CompressionMode.Decompress) : stored;
            content.ReadExactly(table);
            tables.Add(System.Text.Encoding.Latin1.GetString(entry[..4]), table);
        }

        return tables;
    }

    /// <summary>Checksums and search hints are left at zero: neither FreeType nor HarfBuzz reads them.</summary>
    private static byte[] Assemble(int version, Dictionary<string, byte[]> tables)
    {
        using var file = new MemoryStream();
        var sorted = tables.OrderBy(table => table.Key, StringComparer.Ordinal).ToList();
        file.Write32(version);
        file.Write16(sorted.Count);
        file.Write(new byte[6]);
        var offset = 12 + (16 * sorted.Count);
        foreach (var (tag, table) in sorted)
        {
            file.Write(System.Text.Encoding.Latin1.GetBytes(tag));
            file.Write32(0);
            file.Write32(offset);
            file.Write32(table.Length);
            offset += (table.Length + 3) & ~3;
        }

        foreach (var (_, table) in sorted)
        {
            file.Write(table);
            file.Write(new byte[-table.Length & 3]);
        }

        return file.ToArray();
    }
}
