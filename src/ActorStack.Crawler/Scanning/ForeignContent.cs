namespace ActorStack.Crawler.Scanning;

/// <summary>
/// Knows whether a tag is inside inline SVG or MathML, where <c>style</c> and <c>title</c> hold markup and CDATA sections count.
/// It keeps the open elements only from the outermost <c>svg</c> or <c>math</c> inwards.
/// </summary>
internal sealed class ForeignContent
{
    private const int MaxDepth = 256;

    private readonly List<(string Name, Role Role)> _open = [];

    private enum Role
    {
        Html,
        Svg,
        MathMl,

        /// <summary>A foreign element whose children are HTML.</summary>
        HoldsHtml,
    }

    public bool IsOpen => _open.Count > 0;

    public bool AllowsCData => IsOpen && _open[^1].Role != Role.Html;

    private bool IsInForeign => IsOpen && _open[^1].Role is Role.Svg or Role.MathMl;

    /// <summary>Takes note of a start tag, and says whether its element is an HTML one.</summary>
    public bool Start(scoped ReadOnlySpan<char> name, in TagAttributes attributes, bool isSelfClosing)
    {
        if (IsInForeign && (BreaksOut(name) || (name is "font" && attributes.Has(Attr.FontStyling))))
        {
            CloseForeign();
        }

        var space = IsInForeign ? _open[^1].Role : name switch { "svg" => Role.Svg, "math" => Role.MathMl, _ => Role.Html };
        var role = space switch
        {
            Role.Svg when name is "foreignobject" or "desc" or "title" => Role.HoldsHtml,
            Role.MathMl when name is "mi" or "mo" or "mn" or "ms" or "mtext" => Role.HoldsHtml,
            Role.MathMl when name is "annotation-xml"
                && attributes.Text(Attr.Encoding)?.ToLowerInvariant() is "text/html" or "application/xhtml+xml" => Role.HoldsHtml,
            Role.MathMl when name is "svg" && _open is [.., ("annotation-xml", _)] => Role.Svg,
            _ => space,
        };
        if ((role == Role.Html ? IsOpen && !IsVoid(name) : !isSelfClosing) && _open.Count < MaxDepth)
        {
            _open.Add((name.ToString(), role));
        }

        return role == Role.Html;
    }

    public void End(ReadOnlySpan<char> name)
    {
        // An end tag met inside HTML children never closes anything outside the element that holds them.
        var isInHtml = false;
        for (var i = _open.Count - 1; i >= 0 && !(isInHtml && _open[i].Role != Role.Html); i--)
        {
            if (name.SequenceEqual(_open[i].Name))
            {
                _open.RemoveRange(i, _open.Count - i);
                return;
            }

            isInHtml |= _open[i].Role == Role.Html;
        }

        // An HTML end tag that matches nothing here is taken to close an ancestor, and so an svg that was left open.
        if (name is not "body" && (BreaksOut(name) || name is "a" or "button" or "label" or "td" or "th" or "tr" or "section" or "article"
            or "header" or "footer" or "nav" or "main" or "aside" or "figure" or "form" or "template"))
        {
            CloseForeign();
        }
    }

    private static bool BreaksOut(ReadOnlySpan<char> name) => name
        is "b" or "big" or "blockquote" or "body" or "br" or "center" or "code" or "dd" or "div" or "dl" or "dt" or "em" or "embed"
        or ['h', >= '1' and <= '6'] or "head" or "hr" or "i" or "img" or "li" or "listing" or "menu" or "meta" or "nobr" or "ol" or "p"
        or "pre" or "ruby" or "s" or "small" or "span" or "strong" or "strike" or "sub" or "sup" or "table" or "tt" or "u" or "ul" or "var";

    private static bool IsVoid(ReadOnlySpan<char> name) => name
        is "area" or "base" or "br" or "col" or "embed" or "hr" or "image" or "img" or "input" or "link" or "meta" or "source" or "track"
            or "wbr";

    private void CloseForeign()
    {
        while (IsInForeign)
        {
            _open.RemoveAt(_open.Count - 1);
        }
    }
}
