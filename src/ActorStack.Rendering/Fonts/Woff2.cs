using System.IO.Compression;
using System.Text;

namespace ActorStack.Rendering.Fonts;

/// <summary>The container of https://www.w3.org/TR/WOFF2/. Collections are not read.</summary>
internal static class Woff2
{
    private const int HeaderLength = 48, OwnTag = 63;

    private const string KnownTags =
        "cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUBEBSCJSTFMATH" +
        "CBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdproptrakZapfSilfGlatGlocFeatSill";

    public static Dictionary<string, byte[]> ReadTables(byte[] file, int maxBytes)
    {
        var input = new ByteCursor(file.AsMemory(HeaderLength));
        var entries = Enumerable.Range(0, BigEndian.U16(file, 12)).Select(_ => ReadEntry(input)).ToList();
        var total = entries.Sum(entry => (long)entry.Length);
        WebFont.CheckSize(total, maxBytes);
        var unpacked = new byte[total];
        if (!BrotliDecoder.TryDecompress(input.Take(BigEndian.I32(file, 20)).Span, unpacked, out var written) || written != total)
        {
            throw new InvalidDataException("its compressed data is damaged");
        }

        var data = new ByteCursor(unpacked);
        var tables = entries.ToDictionary(entry => entry.Tag, entry => data.Take(entry.Length).ToArray());
        if (entries.Exists(entry => entry is { Tag: "glyf", IsTransformed: true }))
        {
            var glyphs = new Woff2Glyphs(tables["glyf"]);
            (tables["glyf"], tables["loca"]) = glyphs.Rebuild();

            // The rebuilt offsets are always long ones.
            tables["head"][51] = 1;
            if (entries.Exists(entry => entry is { Tag: "hmtx", IsTransformed: true }))
            {
                tables["hmtx"] = RebuildMetrics(tables["hmtx"], BigEndian.U16(tables["hhea"], 34), glyphs.LeftEdges);
            }
        }

        WebFont.CheckSize(tables.Values.Sum(table => (long)table.Length), maxBytes);
        return tables;
    }

    private static (string Tag, int Length, bool IsTransformed) ReadEntry(ByteCursor input)
    {
        var flags = input.U8();
        var tag = (flags & OwnTag) == OwnTag ? Encoding.Latin1.GetString(input.Take(4).Span) : KnownTags.Substring(4 * (flags & OwnTag), 4);
        var isTransformed = (flags >> 6 == 0) == (tag is "glyf" or "loca");
        var length = input.Base128();
        return (tag, isTransformed ? input.Base128() : length, isTransformed);
    }

    /// <summary>A side bearing that the file leaves out is the glyph's left edge.</summary>
    private static byte[] RebuildMetrics(byte[] transformed, int advanceCount, short[] leftEdges)
    {
        var input = new ByteCursor(transformed);
        var omitted = input.U8();
        var advances = new ByteCursor(input.Take(2 * advanceCount));
        using var table = new MemoryStream();
        for (var i = 0; i < leftEdges.Length; i++)
        {
            table.Write(advances.Take(i < advanceCount ? 2 : 0).Span);
            table.Write16((omitted & (i < advanceCount ? 1 : 2)) != 0 ? leftEdges[i] : input.I16());
        }

        return table.ToArray();
    }
}
