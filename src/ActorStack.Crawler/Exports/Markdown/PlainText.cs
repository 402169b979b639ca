using System.Text;
using AngleSharp.Dom;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>An element's text as a reader sees it: a line for each block, and white space collapsed outside <c>pre</c>.</summary>
internal static class PlainText
{
    public static string Of(IElement element)
    {
        var text = new StringBuilder();
        Append(element, text, isPre: false);
        return text.ToString().Trim();
    }

    /// <summary>The text of a <c>pre</c>, with the line breaks that its markup makes.</summary>
    public static string OfPre(IElement element)
    {
        var text = new StringBuilder();
        Append(element, text, isPre: true);
        return text.ToString().TrimEnd().TrimStart('\n');
    }

    public static bool IsBlock(IElement element) => element.LocalName
        is "p" or "div" or ['h', >= '1' and <= '6'] or "ul" or "ol" or "li" or "dl" or "dt" or "dd" or "pre" or "blockquote" or "hr"
        or "table" or "tr" or "td" or "th" or "caption" or "section" or "article" or "main" or "aside" or "header" or "footer" or "figure"
        or "figcaption" or "address" or "details" or "summary" or "form" or "fieldset" or "legend" or "center" or "menu" or "xmp"
        or "listing";

    /// <summary>Appends text with each run of white space as one space, and none at the start of a line.</summary>
    public static void AppendCollapsed(StringBuilder output, string text)
    {
        foreach (var c in text)
        {
            if (c > ' ' && c != '\u00A0')
            {
                output.Append(c);
            }
            else if (output.Length > 0 && output[^1] > ' ')
            {
                output.Append(' ');
            }
        }
    }

    private static void Append(INode parent, StringBuilder output, bool isPre)
    {
        foreach (var node in parent.ChildNodes)
        {
            if (node is IText text)
            {
                output.Append(isPre ? text.Data : "");
                AppendCollapsed(output, isPre ? "" : text.Data);
            }
            else if (node is IElement element)
            {
                var gap = element.LocalName is "td" or "th" ? '\t' : IsBlock(element) ? '\n' : default;
                Separate(output, gap);
                output.Append('\n', element.LocalName == "br" ? 1 : 0);
                Append(element, output, isPre || element.LocalName == "pre");
                Separate(output, gap);
            }
        }
    }

    private static void Separate(StringBuilder output, char gap)
    {
        if (gap != default && output.Length > 0 && output[^1] != '\n')
        {
            output.Length -= output[^1] is ' ' or '\t' ? 1 : 0;
            output.Append(gap);
        }
    }
}
