using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>The boxes of <c>::before</c>, <c>::after</c> and list markers.</summary>
internal sealed class GeneratedContent(BoxAssembler assembler, INaturalSizes images)
{
    /// <summary>The gap that Chromium leaves between a list item and a marker that is not text.</summary>
    private const float MarkerGap = 7;

    private readonly Dictionary<(ComputedStyle, bool), ComputedStyle> _markerStyles = [];
    private readonly Dictionary<(ComputedStyle, MarkerSymbol), ComputedStyle> _symbolStyles = [];
    private int _quoteDepth;

    public Counters Counters { get; } = new();

    public void AddPseudoElement(StyledElement element, PseudoElement pseudo, List<Box> siblings)
    {
        if (element.StyleOf(pseudo) is { Content: { } content, Display: not Display.None } style)
        {
            Counters.Apply(style, null);
            style = style.Display == Display.Contents ? assembler.AnonymousStyle(style, Display.Inline) : style;
            var marker = style.Display == Display.ListItem ? Marker(element, style, own: null) : null;
            var children = Boxes(content, style, element);
            assembler.Add(siblings, style, null, marker is { Kind: BoxKind.Inline } ? [marker, .. children] : children);
            siblings[^1].Marker = marker is { Kind: BoxKind.Inline } ? null : marker;
        }
    }

    /// <summary>An inline box for a marker inside the item, a block for one outside, or null.</summary>
    public Box? Marker(StyledElement item, ComputedStyle itemStyle, ComputedStyle? own)
    {
        var isInside = itemStyle.ListStylePosition == ListStylePosition.Inside;
        if (!_markerStyles.TryGetValue((own ?? itemStyle, isInside), out var style))
        {
            style = assembler.AnonymousStyle(own ?? itemStyle, isInside ? Display.Inline : Display.InlineBlock).Clone();
            (style.WhiteSpace, style.Wraps, style.UnicodeBidi) = (WhiteSpaceCollapse.Preserve, false, UnicodeBidi.Isolate);
            (style.TextIndent, style.TextTransform, style.TabularNumbers, style.Decorations) = (default, default, true, []);
            _markerStyles[(own ?? itemStyle, isInside)] = style;
        }

        var children = own?.Content is { } content ? Boxes(content, style, item) : DefaultMarker(style, isInside);
        return children.Count == 0 ? null
            : isInside ? new(BoxKind.Inline, style, assembler.Context) { Children = children, IsMarker = true }
            : assembler.Create(style, null, children);
    }

    private List<Box> DefaultMarker(ComputedStyle style, bool isInside)
    {
        if (Image(style.ListStyleImage, style) is { } image)
        {
            image.Style = image.Style.Clone();
            image.Style.Margin[style.IsRtl ? Side.Left : Side.Right] = Length.Px(MarkerGap);
            return [image];
        }

        return style.ListStyleType switch
        {
            { IsLiteral: true, Name: var text } => [assembler.Text(text, style)],
            { Name: "none" } => [],
            { Name: "disc" } => [Symbol(MarkerSymbol.Disc, style, isInside)],
            { Name: "circle" } => [Symbol(MarkerSymbol.Circle, style, isInside)],
            { Name: "square" } => [Symbol(MarkerSymbol.Square, style, isInside)],
            { Name: "disclosure-open" } => [Symbol(MarkerSymbol.DisclosureOpen, style, isInside)],
            { Name: "disclosure-closed" } => [Symbol(MarkerSymbol.DisclosureClosed, style, isInside)],
            var type => [assembler.Text(CounterStyles.Format(Counters.Values(Counters.ListItem)[^1], type.Name) + ". ", style)],
        };
    }

    // The sizes and gaps follow Chromium, which derives them from the font's ascent in whole pixels.
    private Box Symbol(MarkerSymbol symbol, ComputedStyle marker, bool isInside)
    {
        if (!_symbolStyles.TryGetValue((marker, symbol), out var style))
        {
            var ascent = (int)assembler.Context.FontOf(marker).Metrics.Ascent;
            var reach = ascent * 2 / 3;
            var isTriangle = symbol >= MarkerSymbol.DisclosureOpen;
            var size = isTriangle ? marker.FontSize * 0.66f : (reach + 1) / 2;
            var gap = !isInside ? reach + MarkerGap - size : isTriangle ? marker.FontSize * 0.4f : marker.FontSize + 1;
            _symbolStyles[(marker, symbol)] = style = assembler.AnonymousStyle(marker, Display.Inline).Clone();
            style.Width = style.Height = Length.Px(size);
            style.Margin[WritingModes.FlowSide(marker, Side.Right)] = Length.Px(gap);
            style.VerticalAlign = (VerticalAlign.Length, Length.Px(isTriangle ? 0 : ascent - (3 * (ascent - reach) / 2) - size));
        }

        return new(BoxKind.Replaced, style, assembler.Context) { Symbol = symbol, Natural = default(NaturalSize) };
    }

    private List<Box> Boxes(ContentItem[] content, ComputedStyle style, StyledElement element)
    {
        return [.. content.Select(BoxOf).OfType<Box>()];

        Box? BoxOf(ContentItem item) =>
            item is ImageContent { Image: var image } ? Image(image, style) : assembler.Text(TextOf(item, style, element), style);
    }

    private Box? Image(CssImage? image, ComputedStyle parent) => image is UrlImage { Url: var url } && images.Of(url) is { } size
        ? new(BoxKind.Replaced, assembler.AnonymousStyle(parent, Display.Inline), assembler.Context)
        { Image = image, Natural = size.Scaled(parent.Zoom) }
        : null;

    private string TextOf(ContentItem item, ComputedStyle style, StyledElement element) => item switch
    {
        TextContent text => text.Text,
        AttributeContent attribute => element[attribute.Name] ?? "",
        CounterContent(var name, null, var format) => CounterStyles.Format(Counters.Values(name)[^1], format),
        CounterContent(var name, var separator, var format) =>
            string.Join(separator, Counters.Values(name).Select(value => CounterStyles.Format(value, format))),
        QuoteContent quote => Quote(quote, style.Quotes ?? QuotesOf(element.Language)),
        _ => "",
    };

    private string Quote(QuoteContent quote, string[] marks)
    {
        if (!quote.Opens && _quoteDepth == 0)
        {
            return "";
        }

        var depth = quote.Opens ? _quoteDepth++ : --_quoteDepth;
        return quote.IsSilent || marks.Length == 0 ? "" : marks[Math.Min(depth * 2, marks.Length - 2) + (quote.Opens ? 0 : 1)];
    }

    private static string[] QuotesOf(string language) => language.Split('-')[0].ToLowerInvariant() switch
    {
        "de" or "cs" => ["„", "“", "‚", "‘"],
        "fr" => ["«", "»"],
        "es" or "it" or "el" or "ca" => ["«", "»", "“", "”"],
        "ru" or "uk" => ["«", "»", "„", "“"],
        "ja" => ["「", "」", "『", "』"],
        _ => ["“", "”", "‘", "’"],
    };
}
