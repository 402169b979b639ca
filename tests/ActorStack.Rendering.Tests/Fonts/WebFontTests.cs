using System.Diagnostics;
using System.IO.Compression;
using ActorStack.Rendering.Fonts;
using SkiaSharp;

namespace ActorStack.Rendering.Tests.Fonts;

public sealed class WebFontTests
{
    private const int Limit = 1 << 20;

    private static readonly byte[] Plain = File.ReadAllBytes(
        Path.Combine(Require.RepositoryRoot, "src/ActorStack.Rendering/Fonts/Bundled/LiberationMono-Italic.ttf"));

    private static readonly Lazy<byte[]> Woff2File = new(CompressWithReferenceEncoder);

    [Theory]
    [InlineData("woff")]
    [InlineData("woff2")]
    public void Every_glyph_survives_the_container(string format)
    {
        using SKData before = SKData.CreateCopy(Plain), after = SKData.CreateCopy(WebFont.Unpack(Packed(format), Limit));
        using SKTypeface original = SKTypeface.FromData(before), unpacked = SKTypeface.FromData(after);
        using SKFont expected = new(original, 2048), actual = new(unpacked, 2048);
        Assert.Equal(original.GlyphCount, unpacked.GlyphCount);
        for (ushort glyph = 0; glyph < original.GlyphCount; glyph++)
        {
            using SKPath a = expected.GetGlyphPath(glyph), b = actual.GetGlyphPath(glyph);
            Assert.Equal(a?.Points, b?.Points);
        }

        Assert.True(WebFont.Read(Packed(format), Limit).Characters.Contains('é'));
    }

    [Theory]
    [InlineData("woff")]
    [InlineData("woff2")]
    public void A_font_that_unpacks_past_the_limit_is_refused(string format) =>
        Assert.Contains("max-font-size", Assert.Throws<InvalidDataException>(() => WebFont.Read(Packed(format), 200_000)).Message);

    [Theory]
    [InlineData("ttf")]
    [InlineData("woff")]
    [InlineData("woff2")]
    public void A_damaged_font_is_refused_or_still_shapes(string format)
    {
        var (random, refused) = (new Random(1), 0);
        using var cache = new FontCache();
        for (var round = 0; round < 40; round++)
        {
            var file = Packed(format)[..(round % 8 == 0 ? random.Next(400) : ^0)];
            for (var i = 0; i < 4 && file.Length > 0; i++)
            {
                file[random.Next(Math.Min(file.Length, 400))] = (byte)random.Next(256);
            }

            using var fonts = new FontSet(cache, FontCatalog.Bundled);
            var error = Record.Exception(() => fonts.AddWebFont(new FontFaceRule("f", []), WebFont.Read(file, Limit)));
            Assert.True(error is null or InvalidDataException, error?.ToString());
            refused += error is null ? 0 : 1;
            Assert.Equal(4, fonts.GetGroup([new FontFamily("f")], new FontStyle(16)).Shape("text").Length);
        }

        Assert.NotEqual(0, refused);
    }

    private static byte[] Packed(string format)
    {
        if (format == "woff2")
        {
            Require.Program("woff2_compress", "woff2");
        }

        return format switch { "woff" => Woff(), "woff2" => Woff2File.Value, _ => Plain };
    }

    private static byte[] CompressWithReferenceEncoder()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["font.ttf"], Plain);
        using var encoder = Process.Start(
            new ProcessStartInfo("woff2_compress", [folder["font.ttf"]]) { RedirectStandardOutput = true, RedirectStandardError = true });
        encoder.WaitForExit();
        return File.ReadAllBytes(folder["font.woff2"]);
    }

    private static byte[] Woff()
    {
        using MemoryStream file = new(), tables = new();
        var count = BigEndian.U16(Plain, 4);
        file.Write([.. "wOFF"u8, .. Plain[..4], 0, 0, 0, 0, .. Plain[4..6], .. new byte[30]]);
        for (var entry = 12; entry < 12 + (16 * count); entry += 16)
        {
            var (table, start) = (Plain.AsMemory(BigEndian.I32(Plain, entry + 8), BigEndian.I32(Plain, entry + 12)), (int)tables.Length);
            using (Stream stored = table.Length > 4000 ? new ZLibStream(tables, CompressionLevel.Optimal, leaveOpen: true) : null)
            {
                (stored ?? tables).Write(table.Span);
            }

            file.Write(Plain, entry, 4);
            Array.ForEach([44 + (20 * count) + start, (int)tables.Length - start, table.Length, 0], file.Write32);
        }

        tables.WriteTo(file);
        return file.ToArray();
    }
}
