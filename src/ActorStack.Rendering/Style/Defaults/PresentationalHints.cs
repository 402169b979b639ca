using System.Text;

namespace ActorStack.Rendering.Style.Defaults;

/// <summary>Translates presentational attributes into declarations: https://html.spec.whatwg.org/#rendering.</summary>
internal sealed class PresentationalHints
{
    private readonly StringBuilder _css = new();
    private string? _linkColor;

    /// <summary>The declarations as text, or null. Elements must be asked for in document order.</summary>
    public string? For(StyledElement element)
    {
        _css.Clear();
        foreach (var attribute in element.Attributes)
        {
            if (element.IsHtml)
            {
                AddAttribute(element, attribute.LocalName, attribute.Value);
            }
            else if (element.Tag == "svg" && attribute.LocalName is "width" or "height" && IsOneValue(attribute.Value))
            {
                Add(attribute.LocalName, attribute.Value is [.., >= '0' and <= '9'] ? $"{attribute.Value}px" : attribute.Value);
            }
        }

        if (element.Tag is "td" or "th" or "tr" or "thead" or "tbody" or "tfoot" or "colgroup"
            && element.Closest(ancestor => ancestor.Tag == "table") is { Attributes.Length: > 0 } table)
        {
            AddFromTable(element.Tag, table);
        }

        Add("color-scheme", element.Parent is null ? MetaColorScheme(element) : null);
        Add("transform-origin", element is { IsHtml: false, Parent.IsHtml: false } ? "0 0" : null);
        Add("direction", element.Tag == "bdi" || element.Has("dir") ? element.IsRightToLeft ? "rtl" : "ltr" : null);
        return _css.Length > 0 ? _css.ToString() : null;
    }

    private void Add(string property, string? value)
    {
        if (value is not null)
        {
            _css.Append(property).Append(':').Append(value).Append(';');
        }
    }

    private void AddAttribute(StyledElement element, string name, string value)
    {
        var tag = element.Tag;
        var isEmbedded = tag is "img" or "object" or "embed" or "iframe" or "video" or "marquee"
            || (tag == "input" && element["type"] == "image");
        var isTablePart = tag is "table" or "td" or "th" or "tr" or "thead" or "tbody" or "tfoot" or "col" or "colgroup";
        switch (name)
        {
            case "href" when tag == "a":
                Add("color", _linkColor);
                break;
            case "width" or "height" when isEmbedded || isTablePart || (tag == "hr" && name == "width"):
                Add(name, LegacyValues.Dimension(value, allowsZero: !isTablePart));
                if (name == "width" && tag is "img" or "video" && !value.Contains('%')
                    && LegacyValues.Integer(element["height"]) is { } height)
                {
                    Add("aspect-ratio", $"auto {LegacyValues.Integer(value)} / {height}");
                }

                break;
            case "align":
                AddAlignment(tag, value.ToLowerInvariant(), isEmbedded);
                break;
            case "valign" when isTablePart:
                Add("vertical-align", OneOf(value, "top", "middle", "bottom", "baseline"));
                break;
            case "bgcolor" when isTablePart || tag is "body" or "marquee":
                Add("background-color", LegacyValues.Color(value));
                break;
            case "background" when isTablePart || tag == "body":
                Add("background-image", $"url({LegacyValues.Quote(value.Trim())})");
                break;
            case "hspace" or "vspace" when isEmbedded:
                Add(name == "hspace" ? "margin-inline" : "margin-block", LegacyValues.Dimension(value));
                break;
            case "border" when isEmbedded && tag != "iframe":
                Add("border", $"{LegacyValues.Pixels(value) ?? "0"} solid");
                break;
            case "type" when tag is "ol" or "ul" or "li":
                Add("list-style-type", value switch
                {
                    "1" => "decimal",
                    "a" => "lower-alpha",
                    "A" => "upper-alpha",
                    "i" => "lower-roman",
                    "I" => "upper-roman",
                    _ => OneOf(value, "none", "disc", "circle", "square"),
                });
                break;
            default:
                AddForOneTag(element, name, value);
                break;
        }
    }

    private void AddForOneTag(StyledElement element, string name, string value)
    {
        _linkColor = (element.Tag, name) is ("body", "link") ? LegacyValues.Color(value) : _linkColor;
        var (property, css) = (element.Tag, name) switch
        {
            ("body", "text") or ("font", "color") => ("color", LegacyValues.Color(value)),
            ("body", "marginwidth" or "leftmargin") => ("margin-inline", LegacyValues.Pixels(value)),
            ("body", "marginheight" or "topmargin") => ("margin-block", LegacyValues.Pixels(value)),
            ("font", "size") => ("font-size", LegacyValues.FontSize(value)),
            ("font", "face") => ("font-family", IsOneValue(value) ? value : null),
            ("br", "clear") => ("clear", OneOf(value, "all") is null ? OneOf(value, "left", "right", "both") : "both"),
            ("td" or "th", "nowrap") => ("white-space", "nowrap"),
            ("frameset", "rows" or "cols") =>
                (name == "rows" ? "grid-template-rows" : "grid-template-columns", LegacyValues.Tracks(value)),
            ("frameset", "border" or "framespacing") => ("gap", LegacyValues.Pixels(value)),
            ("frameset", "frameborder") => ("gap", value is "0" or "no" ? "0" : null),
            ("pre", "wrap") => ("white-space", "pre-wrap"),
            ("iframe", "frameborder") => ("border-width", LegacyValues.Integer(value) is null or 0 ? "0" : null),
            ("hr", "size") when LegacyValues.Integer(value) is { } size =>
                size > 1 ? ("height", $"{size - 2}px") : ("border-bottom-width", "0"),
            ("hr", "color" or "noshade") when (LegacyValues.Color(element["color"]) ?? "gray") is var color =>
                ("border-style", $"solid;border-color:{color};background-color:{color}"),
            ("table", "cellspacing") => ("border-spacing", LegacyValues.Pixels(value)),
            ("table", "bordercolor") => ("border-color", LegacyValues.Color(value)),
            ("table", "border") when !element.Has("frame") =>
                ("border-width", $"{LegacyValues.Pixels(value) ?? "1px"};border-style:outset;border-color:{BorderColor(element)}"),
            ("table", "rules") =>
                ("border-collapse", HasBorder(element) || element.Has("frame") ? "collapse" : "collapse;border-style:hidden"),
            ("table", "frame") => ("border-width", $"{LegacyValues.Pixels(element["border"]) ?? "1px"};border-style:{Frame(value)}"),
            _ => ("", null),
        };
        Add(property, css);
    }

    private void AddAlignment(string tag, string value, bool isEmbedded)
    {
        if ((isEmbedded || tag == "table") && value is "left" or "right")
        {
            Add("float", value);
        }
        else if (isEmbedded)
        {
            Add("vertical-align", value switch
            {
                "middle" or "center" => "-webkit-baseline-middle",
                "absmiddle" or "abscenter" => "middle",
                "texttop" => "text-top",
                "absbottom" => "bottom",
                _ => OneOf(value, "top"),
            });
        }
        else if (tag is "table" or "hr")
        {
            Add("margin-inline", value switch { "center" => "auto", "left" => "0 auto", "right" => "auto 0", _ => null });
        }
        else if (tag == "caption" && value is "top" or "bottom")
        {
            Add("caption-side", value);
        }
        else
        {
            var side = OneOf(value == "middle" ? "center" : value, "left", "right", "center");
            Add("text-align", side is null ? OneOf(value, "justify") : tag is ['h', _] ? side : $"-webkit-{side}");
        }
    }

    private void AddFromTable(string tag, StyledElement table)
    {
        var rules = table["rules"]?.ToLowerInvariant();
        var isCell = tag is "td" or "th";
        Add("padding", isCell ? LegacyValues.Pixels(table["cellpadding"]) : null);
        var edges = (rules, isCell) switch
        {
            ("all", true) => "border",
            ("cols", true) => "border-inline",
            ("rows", true) => "border-block",
            ("groups", false) when tag != "tr" => tag == "colgroup" ? "border-inline" : "border-block",
            (null, true) when HasBorder(table) => "border",
            _ => null,
        };
        if (edges is not null)
        {
            Add(edges, $"1px {(rules is null && !table.Has("bordercolor") ? "inset" : "solid")};border-color:inherit");
        }
    }

    private static string? MetaColorScheme(StyledElement root) => root.FirstChild?.Descendants(1)
        .FirstOrDefault(meta => meta.Tag == "meta" && OneOf(meta["name"] ?? "", "color-scheme") is not null)?["content"] is { } content
        && IsOneValue(content) ? content : null;

    private static bool IsOneValue(string text) => text.IndexOfAny([';', '!']) < 0;

    private static bool HasBorder(StyledElement table) => table.Has("border") && LegacyValues.Integer(table["border"]) != 0;

    private static string BorderColor(StyledElement table) => LegacyValues.Color(table["bordercolor"]) ?? "gray";

    private static string Frame(string value) => value.ToLowerInvariant() switch
    {
        "above" => "solid hidden hidden",
        "below" => "hidden hidden solid",
        "hsides" => "solid hidden",
        "vsides" => "hidden solid",
        "lhs" => "hidden hidden hidden solid",
        "rhs" => "hidden solid hidden hidden",
        "box" or "border" => "solid",
        _ => "hidden",
    };

    private static string? OneOf(string value, params string[] allowed) =>
        Array.Find(allowed, keyword => keyword.Equals(value, StringComparison.OrdinalIgnoreCase));
}
