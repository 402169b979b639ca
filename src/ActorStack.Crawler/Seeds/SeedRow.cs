using System.Text;

namespace ActorStack.Crawler.Seeds;

/// <summary>A row of a seed file that is neither blank nor a comment, with the number of its first line.</summary>
internal sealed record SeedRow(int Line, string[] Cells)
{
    /// <summary>A quoted cell may span this many lines. Past that, its quote was a stray one.</summary>
    private const int MaxLinesInRow = 200;

    /// <summary>Splits lines into rows by RFC 4180, or leaves each line whole when there is no delimiter.</summary>
    public static IEnumerable<SeedRow> Read(IEnumerable<(int Number, string Text)> lines, char? delimiter)
    {
        using var source = lines.GetEnumerator();
        var ahead = new List<(int Number, string Text)>();
        while (Fill(1))
        {
            var (number, text) = ahead[0];
            var (cells, used) = IsComment(text) ? ([], 1) : delimiter is { } mark ? SplitRow(mark) : ([text.Trim()], 1);
            ahead.RemoveRange(0, used);
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return new SeedRow(number, cells);
            }
        }

        bool Fill(int count)
        {
            while (ahead.Count < count && source.MoveNext())
            {
                ahead.Add(source.Current);
            }

            return ahead.Count >= count;
        }

        (string[] Cells, int Lines) SplitRow(char mark)
        {
            var text = "";
            for (var count = 1; count <= MaxLinesInRow && Fill(count); count++)
            {
                text += (count > 1 ? "\n" : "") + ahead[count - 1].Text;
                if (Split(text, mark, out var isOpen) is { } cells)
                {
                    return (cells, count);
                }

                if (!isOpen)
                {
                    break;
                }
            }

            return ([.. ahead[0].Text.Split(mark).Select(cell => cell.Trim().Trim('"'))], 1);
        }
    }

    /// <summary>"#" alone before a delimiter is the heading of a column of numbers, not a comment.</summary>
    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart() is ['#'] or ['#', not (',' or ';' or '\t'), ..] or ['/', '/', ' ', ..] or ['s', 'e', 'p', '=', _];

    /// <summary>The trimmed cells; null when a quote is still open at the end, or text follows a closing one.</summary>
    private static string[]? Split(ReadOnlySpan<char> text, char delimiter, out bool isOpen)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        var wasQuoted = isOpen = false;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '"' && (isOpen || cell.Length == 0))
            {
                var isDoubled = isOpen && text[(i + 1)..].StartsWith('"');
                cell.Append('"', isDoubled ? 1 : 0);
                (isOpen, wasQuoted, i) = (isDoubled || !isOpen, true, isDoubled ? i + 1 : i);
            }
            else if (!isOpen && text[i] == delimiter)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
                wasQuoted = false;
            }
            else if (!isOpen && wasQuoted && text[i] != ' ')
            {
                return null;
            }
            else if (cell.Length > 0 || text[i] != ' ')
            {
                cell.Append(text[i]);
            }
        }

        return isOpen ? null : [.. cells, cell.ToString().Trim()];
    }
}
