using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>Writes a page's blocks as GitHub-flavoured Markdown.</summary>
internal sealed partial class MarkdownWriter
{
    private const int MaxColumns = 64;

    private readonly MarkdownInline _inline;

    private MarkdownWriter(PageContent page) => _inline = new MarkdownInline(page);

    public static string Write(PageContent page) => string.Join("\n\n", new MarkdownWriter(page).Blocks(page.Main));

    private static void EndParagraph(StringBuilder line, List<string> blocks)
    {
        var lines = line.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        blocks.AddRange(lines.Length == 0 ? [] : [string.Join("  \n", lines.Select(MarkdownSyntax.EscapeLineStart))]);
        line.Clear();
    }

    private static string CodeBlock(IElement pre)
    {
        var code = PlainText.OfPre(pre);
        IElement?[] labelled = [pre.FirstElementChild, pre, pre.ParentElement, pre.ParentElement?.ParentElement];
        var language = Language().Match(string.Join(' ', labelled.Select(element => element?.ClassName))).Groups[1].Value;
        var fence = MarkdownSyntax.Fence(code, 3);
        return code.Length == 0 ? "" : $"{fence}{language}\n{code}\n{fence}";
    }

    /// <summary>Whether a table arranges a page and holds no data, or holds more than a Markdown cell can.</summary>
    private static bool IsLayout(IHtmlTableElement table, List<IHtmlTableRowElement> rows) =>
        table.GetAttribute("role") is "presentation" or "none"
        || (rows.TrueForAll(row => row.Cells.Length < 2) && table.QuerySelector("th") is null)
        || rows.Exists(row => row.Cells.Length > MaxColumns)
        || table.QuerySelector("table, pre, h1, h2, h3") is not null;

    [GeneratedRegex(@"(?:^|\s)(?:language|lang|highlight(?:-source)?)-(?!default|none)([\w+#-]{1,30})")]
    private static partial Regex Language();

    private List<string> Blocks(IElement parent)
    {
        var (blocks, line) = (new List<string>(), new StringBuilder());
        Flow(parent, blocks, line);
        EndParagraph(line, blocks);
        return blocks;
    }

    private void Flow(IElement parent, List<string> blocks, StringBuilder line)
    {
        foreach (var node in parent.ChildNodes)
        {
            if (node is IElement block && PlainText.IsBlock(block))
            {
                EndParagraph(line, blocks);
                blocks.AddRange(Block(block).Where(text => text.Length > 0));
            }
            else if (node is IElement wrapper
                && (!MarkdownInline.IsFormatting(wrapper)
                    || (wrapper.LocalName != "a" && wrapper.ChildNodes.OfType<IElement>().Any(PlainText.IsBlock))))
            {
                Flow(wrapper, blocks, line);
            }
            else
            {
                _inline.Append(node, line);
            }
        }
    }

    private List<string> Block(IElement element) => element.LocalName switch
    {
        ['h', >= '1' and <= '6' and var level] =>
            _inline.Line(element) is { Length: > 0 } text ? [$"{new string('#', level - '0')} {text}"] : [],
        "hr" => ["* * *"],
        "pre" or "xmp" or "listing" => [CodeBlock(element)],
        "ul" or "ol" or "menu" => [List(element)],
        "blockquote" => Blocks(element) is { Count: > 0 } quoted ? [MarkdownSyntax.Indent(string.Join("\n\n", quoted), "> ", "> ")] : [],
        _ when element is IHtmlTableElement table && table.Rows.ToList() is var rows && !IsLayout(table, rows) =>
            [.. table.Caption is null ? [] : Blocks(table.Caption), Table(rows)],
        _ => Blocks(element),
    };

    private string List(IElement list)
    {
        var number = int.TryParse(list.GetAttribute("start"), out var start) && start is >= 0 and < 1_000_000 ? start : 1;
        var items = new List<string>();
        foreach (var child in list.ChildNodes.OfType<IElement>())
        {
            var blocks = child.LocalName == "li" || !PlainText.IsBlock(child) ? Blocks(child) : Block(child);

            // A list straight after a line stays tight.
            var text = string.Concat(
                blocks.Select((block, i) => (i == 0 ? "" : block is ['-', ' ', ..] or ['1', '.', ' ', ..] ? "\n" : "\n\n") + block));
            if (text.Length > 0)
            {
                // A list that stands directly in another belongs to the item before it.
                var marker = child.LocalName is "ul" or "ol" && items.Count > 0 ? "   " : list.LocalName == "ol" ? $"{number++}. " : "- ";
                items.Add(MarkdownSyntax.Indent(text, marker, new string(' ', marker.Length)));
            }
        }

        return string.Join('\n', items);
    }

    /// <summary>The first row is the header. A spanning cell fills its first place and leaves the others empty.</summary>
    private string Table(List<IHtmlTableRowElement> rows)
    {
        var grid = new List<List<string>>();
        var busyUntil = new int[MaxColumns];
        foreach (var row in rows)
        {
            var cells = new List<string>();
            foreach (var cell in row.Cells)
            {
                while (cells.Count < MaxColumns && busyUntil[cells.Count] > grid.Count)
                {
                    cells.Add("");
                }

                var column = Math.Min(cells.Count, MaxColumns);
                busyUntil.AsSpan(column, Math.Clamp(cell.ColumnSpan, 0, MaxColumns - column))
                    .Fill(grid.Count + Math.Clamp(cell.RowSpan, 1, rows.Count));
                cells.Add(_inline.Line(cell).Replace("|", "\\|"));
            }

            grid.Add(cells);
        }

        grid.RemoveAll(cells => cells.TrueForAll(cell => cell.Length == 0));
        var width = grid.Select(cells => cells.Count).DefaultIfEmpty().Max();
        grid.InsertRange(Math.Min(grid.Count, 1), width == 0 ? [] : [[.. Enumerable.Repeat("---", width)]]);
        return string.Join(
            '\n', grid.Select(cells => $"| {string.Join(" | ", cells.Concat(Enumerable.Repeat("", width - cells.Count)))} |"));
    }
}
