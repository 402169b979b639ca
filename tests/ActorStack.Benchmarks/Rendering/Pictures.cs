using System.Runtime.InteropServices;
using SkiaSharp;

namespace ActorStack.Benchmarks.Rendering;

internal static class Pictures
{
    private const int Gutter = 8;

    public static int CountDifferences(ReadOnlyMemory<byte> first, ReadOnlyMemory<byte> second)
    {
        using SKBitmap a = SKBitmap.Decode(first.Span), b = SKBitmap.Decode(second.Span);
        var left = MemoryMarshal.Cast<byte, uint>(a.GetPixelSpan());
        var right = MemoryMarshal.Cast<byte, uint>(b.GetPixelSpan());
        var count = 0;
        for (var i = left.CommonPrefixLength(right); i < left.Length; i += 1 + left[(i + 1)..].CommonPrefixLength(right[(i + 1)..]))
        {
            count++;
        }

        return count;
    }

    /// <summary>Writes two pictures of one size side by side and, if asked, a third that is magenta where they differ.</summary>
    public static void WriteComparison(string path, ReadOnlyMemory<byte> first, ReadOnlyMemory<byte> second, bool withDifference)
    {
        using SKBitmap a = SKBitmap.Decode(first.Span), b = SKBitmap.Decode(second.Span);
        using var difference = new SKBitmap(a.Info);
        difference.Pixels = withDifference ? [.. a.Pixels.Zip(b.Pixels, (x, y) => x == y ? SKColors.White : SKColors.Magenta)] : a.Pixels;
        SKBitmap[] panels = withDifference ? [a, b, difference] : [a, b];
        using var surface = SKSurface.Create(new SKImageInfo((panels.Length * (a.Width + Gutter)) - Gutter, a.Height));
        surface.Canvas.Clear(SKColors.Gray);
        for (var i = 0; i < panels.Length; i++)
        {
            using var panel = SKImage.FromBitmap(panels[i]);
            surface.Canvas.DrawImage(panel, i * (a.Width + Gutter), 0, SKSamplingOptions.Default);
        }

        using var sheet = surface.Snapshot();
        using var png = sheet.Encode();
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, png.Span);
    }
}
