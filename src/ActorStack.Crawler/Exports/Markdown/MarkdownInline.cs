using System.Text;
using AngleSharp.Dom;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>
/// Writes the content of a paragraph, heading or cell: text, emphasis, code, links and images. A <c>br</c> is a line feed.
/// </summary>
internal sealed class MarkdownInline(PageContent page)
{
    private static readonly string[] ImageSources = ["src", "data-src"];

    public static bool IsFormatting(IElement element) =>
        (element.LocalName == "a" && element.HasAttribute("href")) || element.LocalName is "img" or "br" || MarkOf(element) is not null;

    /// <summary>The children of an element on one line.</summary>
    public string Line(IElement element)
    {
        var line = new StringBuilder();
        AppendChildren(element, line);
        return string.Join(' ', line.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
    }

    public void Append(INode node, StringBuilder line)
    {
        switch (node)
        {
            case IText text:
                PlainText.AppendCollapsed(line, MarkdownSyntax.Escape(text.Data));
                break;
            case IElement { LocalName: "br" }:
                line.Append('\n');
                break;
            case IElement { LocalName: "img" } image:
                AppendImage(image, line);
                break;
            case IElement { LocalName: "a" } link
                when page.Resolve(link.GetAttribute("href")) is { Scheme: "http" or "https" or "ftp" or "mailto" or "tel" or "jar" } url:
                Wrap(link, line, Line(link), "[", $"]({MarkdownSyntax.Destination(url)})");
                break;
            case IElement element when MarkOf(element) == "`" && element.QuerySelector("a[href]") is null:
                var code = string.Join(' ', PlainText.Of(element).Split('\n'));
                var (fence, gap) = (MarkdownSyntax.Fence(code, 1), code.Contains('`') ? " " : "");
                Wrap(element, line, code, fence + gap, gap + fence);
                break;
            case IElement element when MarkOf(element) is { } mark && mark != "`" && !IsInside(element, mark):
                Wrap(element, line, Line(element), mark, mark);
                break;
            case IElement element:
                var space = PlainText.IsBlock(element) ? " " : "";
                PlainText.AppendCollapsed(line, space);
                AppendChildren(element, line);
                PlainText.AppendCollapsed(line, space);
                break;
        }
    }

    private static string? MarkOf(IElement element) => element.LocalName switch
    {
        "b" or "strong" => "**",
        "i" or "em" or "cite" or "dfn" or "var" => "*",
        "s" or "del" or "strike" => "~~",
        "code" or "kbd" or "samp" or "tt" or "pre" => "`",
        _ => null,
    };

    private static bool IsInside(IElement element, string mark) =>
        element.GetAncestors().OfType<IElement>().Any(outer => MarkOf(outer) == mark);

    /// <summary>White space at the ends moves outside the marks, which would not count next to it.</summary>
    private static void Wrap(IElement element, StringBuilder line, string content, string open, string close)
    {
        var text = element.TextContent;
        PlainText.AppendCollapsed(line, text is [<= ' ' or '\u00A0', ..] ? " " : "");
        if (content.Length > 0)
        {
            if (open == "[" && line is [.., '!'])
            {
                line.Insert(line.Length - 1, '\\');
            }

            // Two code spans that touch would merge their fences, and the code would no longer be code.
            line.Append(' ', open[0] == '`' && line is [.., '`'] ? 1 : 0).Append(open).Append(content).Append(close);
        }

        PlainText.AppendCollapsed(line, text is [.., <= ' ' or '\u00A0'] ? " " : "");
    }

    private void AppendChildren(IElement element, StringBuilder line)
    {
        foreach (var child in element.ChildNodes)
        {
            Append(child, line);
        }
    }

    private void AppendImage(IElement image, StringBuilder line)
    {
        var alt = MarkdownSyntax.Escape(image.GetAttribute("alt")?.Trim() ?? "");
        var url = ImageSources.Select(image.GetAttribute).Where(value => !string.IsNullOrWhiteSpace(value))
            .Select(page.Resolve).FirstOrDefault(url => url is { IsHttp: true } or { Scheme: "jar" });
        PlainText.AppendCollapsed(line, url is null ? alt : $"![{alt}]({MarkdownSyntax.Destination(url)})");
    }
}
