using System.Text;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout;
using SkiaSharp;

namespace ActorStack.Rendering.Tests.Images;

public sealed class ImageTests
{
    private const string Square = "<rect id='r' width='10' height='10' fill='lime'/>";

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 40)]
    [InlineData(64, 33)]
    public void An_encoded_picture_decodes_to_the_same_pixels(int width, int height)
    {
        var (random, stride) = (new Random(1), 4 * width);
        var pixels = new byte[stride * height];
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = i % 4 == 3 ? byte.MaxValue : i / stride % 3 == 2 ? pixels[i - stride] : (byte)random.Next(256);
        }

        using var writer = new PngWriter(width, height);
        writer.WriteRows(pixels.AsSpan(0, height / 2 * stride));
        writer.WriteRows(pixels.AsSpan(height / 2 * stride));
        using var decoded = SKBitmap.Decode(writer.Finish(), new SKImageInfo(width, height, SKColorType.Bgra8888));
        Assert.Equal(pixels, decoded.Bytes);
    }

    [Theory]
    [InlineData(SKEncodedImageFormat.Png)]
    [InlineData(SKEncodedImageFormat.Jpeg)]
    [InlineData(SKEncodedImageFormat.Webp)]
    public void Bitmaps_are_read_up_to_the_pixel_limit(SKEncodedImageFormat format)
    {
        var file = Lime(format);
        var image = PageImage.Read(file, isSvg: false, maxPixels: 200);
        Assert.Equal(new NaturalSize(20, 10, 2), image.Size);
        Assert.True(Middle(image) is { Green: > 250, Red: < 5 });
        Assert.Contains("20x10", Assert.Throws<InvalidDataException>(() => PageImage.Read(file, isSvg: false, maxPixels: 199)).Message);
    }

    [Fact]
    public void A_gif_is_drawn() => Assert.Equal(
        SKColors.Lime,
        Middle(PageImage.Read(Convert.FromBase64String("R0lGODlhAQABAIAAAAD/AAAAACwAAAAAAQABAAACAkQBADs="), isSvg: false, 1)));

    [Theory]
    [InlineData("width='3in' height='1.5in'", 288f, 144f, 2f)]
    [InlineData("viewBox='0,0 40 10' width='100%'", null, null, 4f)]
    [InlineData("height='20'", null, 20f, null)]
    public void A_drawing_has_the_size_that_its_root_gives(string attributes, float? width, float? height, float? ratio) =>
        Assert.Equal(new NaturalSize(width, height, ratio), Svg("", attributes).Size);

    [Fact]
    public void A_drawing_shows_an_embedded_bitmap_but_reads_no_file()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["a.png"], Lime(SKEncodedImageFormat.Png));
        File.WriteAllText(folder["a.svg"], $"<svg xmlns='http://www.w3.org/2000/svg'>{Square}</svg>");
        File.WriteAllText(folder["a.css"], "rect { fill: lime }");
        File.WriteAllText(folder["a.xml"], Square);
        var url = new Uri(folder.Path).AbsoluteUri;
        Assert.Equal(SKColors.Lime, Middle(Svg(
            $"<image width='10' height='10' href='data:image/png;base64,{Convert.ToBase64String(File.ReadAllBytes(folder["a.png"]))}'/>")));
        Assert.Equal(SKColors.White, Middle(Svg($"<image width='10' height='10' href='{url}/a.png'/><use href='{url}/a.svg#r'/>")));
        Assert.Equal(SKColors.Black, Middle(Svg($"<style>@import url({url}/a.css);</style><rect width='10' height='10'/>")));
        Assert.Equal(SKColors.White, Middle(Svg("&x;", prolog: $"<!DOCTYPE svg [<!ENTITY x SYSTEM '{url}/a.xml'>]>")));
    }

    [Fact]
    public void A_drawing_has_the_background_of_its_root() => Assert.Equal(SKColors.Lime, Middle(Svg("", "style='background: lime'")));

    [Fact]
    public void Pages_on_several_threads_can_embed_one_bitmap()
    {
        var image = RasterImage.Read(Lime(SKEncodedImageFormat.Png), 1000);
        var expected = image.ToDataUrl();
        Parallel.For(0, 50_000, _ => Assert.Equal(expected, image.ToDataUrl()));
    }

    [Fact]
    public void A_reference_in_a_circle_is_dropped_and_the_rest_is_drawn() =>
        Assert.Equal(SKColors.Lime, Middle(Svg($"<g id='a'>{Square}<use href='#a'/></g>")));

    [Fact]
    public void A_drawing_that_is_too_deep_or_multiplies_is_refused()
    {
        var doubling = string.Concat(
            Enumerable.Range(1, 30).Select(i => $"<g id='g{i}'><use href='#g{i - 1}'/><use href='#g{i - 1}'/></g>"));
        Assert.Contains("more than 200000", Assert.Throws<InvalidDataException>(() => Svg($"<g id='g0'/>{doubling}")).Message);
        Assert.Contains("deep", Assert.Throws<InvalidDataException>(() => Svg(string.Concat(Enumerable.Repeat("<g>", 100_000)))).Message);
    }

    private static PageImage Svg(string content, string attributes = "viewBox='0 0 10 10'", string prolog = "") =>
        PageImage.Read(
            Encoding.UTF8.GetBytes($"{prolog}<svg xmlns='http://www.w3.org/2000/svg' {attributes}>{content}</svg>"), isSvg: true, 1000);

    private static byte[] Lime(SKEncodedImageFormat format)
    {
        using var bitmap = new SKBitmap(20, 10);
        bitmap.Erase(SKColors.Lime);
        using var file = bitmap.Encode(format, 100);
        return file.ToArray();
    }

    private static SKColor Middle(PageImage image)
    {
        using var bitmap = new SKBitmap(30, 30);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        image.Draw(canvas, SKRect.Create(30, 30), smooth: true);
        return bitmap.GetPixel(15, 15);
    }
}
