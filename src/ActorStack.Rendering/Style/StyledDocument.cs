using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Style;

/// <summary>The output of the style stage, and what must be loaded before it can be laid out.</summary>
internal sealed class StyledDocument(
    IReadOnlyList<StyledElement> elements, IReadOnlyCollection<ComputedStyle> styles, IReadOnlyList<FontFaceRule> fontFaces)
{
    private Dictionary<IElement, ComputedStyle?>? _styleByElement;

    public StyledElement? Root => elements.Count > 0 ? elements[0] : null;

    /// <summary>Each distinct style once.</summary>
    public IReadOnlyCollection<ComputedStyle> Styles { get; } = styles;

    public required SKSize Viewport { get; init; }

    public required DocumentMode Mode { get; init; }

    public required bool ScriptsEnabled { get; init; }

    /// <summary>The limit that left elements out, or null.</summary>
    public required string? Truncation { get; init; }

    /// <summary>Some length is in a unit such as <c>ch</c>, so styles change when web fonts arrive.</summary>
    public required bool UsesFontMetrics { get; init; }

    /// <summary>Styles the document again, for container queries, given the sizes that layout found.</summary>
    public required Func<IReadOnlyDictionary<IElement, SKSize>, StyledDocument> WithContainerSizes { get; init; }

    /// <summary>The absolute URLs of the images that styles in use name.</summary>
    public IReadOnlyCollection<string> ImageUrls =>
        field ??= [.. Styles.Where(style => style.Display != Display.None)
            .SelectMany(ImagesOf).OfType<UrlImage>().Select(image => image.Url).Distinct()];

    /// <summary>The <c>@font-face</c> rules of the families that some style names.</summary>
    public IReadOnlyList<FontFaceRule> FontFaces => field ??= fontFaces.Count == 0 ? [] : FacesInUse();

    /// <summary>The displayed elements whose content is an image, a drawing or another document.</summary>
    public IReadOnlyList<IElement> ReplacedElements => field ??=
        [.. elements.Where(element => element.Style is { Display: not Display.None } && IsReplaced(element))
            .Select(element => element.Element)];

    public static bool IsReplaced(StyledElement element) => element.Tag switch
    {
        "img" or "object" or "embed" or "video" or "iframe" or "frame" or "canvas" => element.IsHtml,
        "svg" => element.Parent is not { IsHtml: false },
        "input" => string.Equals(element["type"], "image", StringComparison.OrdinalIgnoreCase),
        _ => false,
    };

    public ComputedStyle? StyleOf(IElement element) =>
        (_styleByElement ??= elements.ToDictionary(styled => styled.Element, styled => styled.Style)).GetValueOrDefault(element);

    private static IEnumerable<CssImage?> ImagesOf(ComputedStyle style) =>
    [
        .. style.Background.Images,
        .. style.Mask.Images, style.BorderImage.Source,
        style.Display == Display.ListItem ? style.ListStyleImage : null,
        .. style.Content?.OfType<ImageContent>().Select(content => content.Image) ?? [],
    ];

    private FontFaceRule[] FacesInUse()
    {
        var names = Styles.SelectMany(style => style.FontFamilies)
            .Select(family => family.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. fontFaces.Where(face => names.Contains(face.Family))];
    }
}
