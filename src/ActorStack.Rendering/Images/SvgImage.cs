using System.Text;
using System.Xml.Linq;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Properties;
using SkiaSharp;
using Svg;
using Svg.Model;
using Svg.Skia;

namespace ActorStack.Rendering.Images;

/// <summary>
/// An SVG drawing. Svg.Skia turns it into a picture for each size that it is drawn at, and the pictures outlive the page.
/// </summary>
internal sealed class SvgImage : PageImage
{
    private const int MaxCachedMarkup = 8 << 20, PictureOverhead = 4096;

    private static readonly BoundedCache<(string Markup, SKSize Size), SKPicture> Pictures = new(MaxCachedMarkup);

    // The library keeps state in static fields.
    private static readonly Lock Library = new();

    private readonly string _markup;
    private readonly bool _scalesAsBitmap;
    private readonly SKColor _background;

    /// <param name="root">An svg element, which the image takes over.</param>
    /// <param name="maxPixels">The limit for bitmaps inside it.</param>
    /// <param name="isInline">Whether it is part of a page, where a drawing without a view box keeps its scale.</param>
    /// <exception cref="InvalidDataException">It is past a limit.</exception>
    public SvgImage(XElement root, long maxPixels, bool isInline)
    {
        SvgMarkup.Sanitize(root, maxPixels);
        Size = SvgMarkup.SizeOf(root);
        _background = isInline ? default : BackgroundOf(root);
        _scalesAsBitmap = !isInline && root.Attribute("viewBox") is null && Size is { Width: > 0, Height: > 0 };
        root.Attributes().Where(attribute => attribute.Name.LocalName is "width" or "height" or "x" or "y").Remove();
        _markup = root.ToString(SaveOptions.DisableFormatting);
    }

    public override NaturalSize Size { get; }

    /// <summary>A copy of its elements, for a <c>use</c> in another drawing.</summary>
    public XElement CopyElements() => XElement.Parse(_markup);

    public override void Draw(SKCanvas canvas, SKRect destination, bool smooth)
    {
        var size = _scalesAsBitmap ? new SKSize(Size.Width!.Value, Size.Height!.Value) : destination.Size;
        var picture = Pictures.Find((_markup, size)) ?? Pictures.Add((_markup, size), Record(size), _markup.Length + PictureOverhead);
        canvas.Save();
        canvas.ClipRect(destination, antialias: true);
        canvas.DrawColor(_background, SKBlendMode.SrcOver);
        canvas.Concat(SKMatrix.CreateScaleTranslation(
            destination.Width / size.Width, destination.Height / size.Height, destination.Left, destination.Top));
        canvas.DrawPicture(picture);
        canvas.Restore();
    }

    // The root of a drawing is a CSS box, which the library does not paint.
    private static SKColor BackgroundOf(XElement root)
    {
        var style = ComputedStyle.Initial.Clone();
        foreach (var declaration in DeclarationBlock.FromText(root.Attribute("style")?.Value ?? "", SheetContext.None).Normal)
        {
            if (declaration is { Name: "background" or "background-color", Kind: DeclarationKind.Constant })
            {
                declaration.Property!.Apply(style, declaration.Value);
            }
        }

        return style.Resolve(style.BackgroundColor);
    }

    private SKPicture Record(SKSize size)
    {
        var sized = _markup.Insert(
            _markup.AsSpan().IndexOfAny(" />"), FormattableString.Invariant($" width=\"{size.Width}\" height=\"{size.Height}\""));
        var options = new SvgDocumentLoadOptions
        {
            ProcessingMode = SvgProcessingMode.SecureStatic,
            ExternalResources = SvgExternalResourcePolicy.SameDocumentAndDataOnly,
        };
        using var recorder = new SKPictureRecorder();
        var canvas = recorder.BeginRecording(SKRect.Create(size));
        lock (Library)
        {
            using var svg = new SKSvg();
            svg.Settings.TypefaceProviders = SvgTypefaces.For(_markup);
            svg.Settings.EnableBrokenImagePlaceholders = false;
            try
            {
                if (svg.Load(new MemoryStream(Encoding.UTF8.GetBytes(sized)), new SvgParameters(null, null, null, options)) is { } picture)
                {
                    canvas.DrawPicture(picture);
                }
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The library throws all kinds of exception for bad values. As in a browser, a broken drawing is only a blank.
            }
        }

        return recorder.EndRecording();
    }
}
