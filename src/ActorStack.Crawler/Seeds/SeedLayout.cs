namespace ActorStack.Crawler.Seeds;

/// <summary>How a seed file is laid out, judged from its first lines.</summary>
/// <param name="Delimiter">What separates cells; null for a plain list.</param>
/// <param name="Column">The column of the seeds, from 0.</param>
/// <param name="Width">How many cells a row usually has.</param>
/// <param name="HeaderLine">The last line of the titles and header; 0 when there are none.</param>
internal sealed record SeedLayout(char? Delimiter, int Column, int Width, int HeaderLine)
{
    private const string Delimiters = "\t;,|";

    public static SeedLayout Detect(IReadOnlyList<(int Number, string Text)> sample, bool isNamedAsTable)
    {
        var (delimiter, rows) = Delimiters
            .Select(mark => (Mark: (char?)mark, Rows: SeedRow.Read(sample, mark).ToList()))
            .Where(table => IsTable(table.Rows, table.Mark!.Value, sample, isNamedAsTable))
            .OrderByDescending(table => table.Rows.Count(row => row.Cells.Length > 1 && HasSeed(row)))
            .FirstOrDefault((null, [.. SeedRow.Read(sample, null)]));

        // In a list, words above the first seed may be a mistyped seed, so only a recognised heading passes without a report.
        var header = NamedHeader(rows) ?? (delimiter is null ? null : rows.TakeWhile(HasNothingLikeUrl).LastOrDefault());
        var data = rows.Where(row => row.Line > (header?.Line ?? 0)).ToList();
        var usualWidth = data.GroupBy(row => row.Cells.Length).MaxBy(group => group.Count())?.Key ?? 1;
        var width = header is { Cells.Length: > 1 } ? header.Cells.Length : usualWidth;

        int Rank(int column)
        {
            var score = data.Sum(row => SeedText.Score(row.Cells.ElementAtOrDefault(column) ?? ""));
            var name = header?.Cells.ElementAtOrDefault(column) ?? "";
            return score * (name.Equals("url", StringComparison.OrdinalIgnoreCase) ? 4 : SeedText.IsColumnName(name) ? 2 : 1);
        }

        return new SeedLayout(delimiter, Enumerable.Range(0, width).MaxBy(Rank), width, header?.Line ?? 0);
    }

    /// <summary>The texts of a row that should be seeds.</summary>
    public IEnumerable<string> Pick(SeedRow row)
    {
        if (Delimiter is not { } mark)
        {
            return SeedText.SplitPlain(row.Cells[0]);
        }

        // Without a header to say that a column is something else, every full URL is a seed.
        if (HeaderLine == 0 && row.Cells.Where(cell => SeedText.Score(cell) == 3).ToList() is var urls
            && (urls.Count > 1 || (urls.Count == 1 && SeedText.Score(row.Cells.ElementAtOrDefault(Column) ?? "") == 0)))
        {
            return urls;
        }

        // Cells beyond the header's belong to a last column that was written without the quotes it needed.
        var isSplit = HeaderLine > 0 && Column == Width - 1 && mark != '\t';
        return [isSplit ? string.Join(mark, row.Cells.Skip(Column)).TrimEnd(mark) : row.Cells.ElementAtOrDefault(Column) ?? ""];
    }

    private static SeedRow? NamedHeader(List<SeedRow> rows) =>
        rows.TakeWhile(row => !HasSeed(row)).LastOrDefault(row => row.Cells.Any(SeedText.IsColumnName));

    private static bool HasNothingLikeUrl(SeedRow row) =>
        !HasSeed(row) && !row.Cells.Any(cell => cell.Contains("://", StringComparison.Ordinal));

    private static bool HasSeed(SeedRow row) => row.Cells.Any(cell => SeedText.Score(cell) > 0);

    /// <summary>Commas and semicolons are also legal in a URL, so splitting at them needs evidence.</summary>
    private static bool IsTable(List<SeedRow> rows, char mark, IReadOnlyList<(int Number, string Text)> sample, bool isNamedAsTable)
    {
        var data = rows.Where(HasSeed).ToList();
        var split = data.Where(row => row.Cells.Length > 1).ToList();
        var header = NamedHeader(rows);
        if (header is not null && split.Count > 0 && (header.Cells.Length > 1 || split.Count < data.Count))
        {
            return header.Cells.Length > 1;
        }

        // A row shows its columns when the line as a whole is no seed, or when the delimiter stands where no URL has one.
        var lines = sample.ToDictionary(line => line.Number, line => line.Text.Trim());
        var clear = split.Count(row => mark == '\t' || SeedText.Score(lines[row.Line]) == 0
            || lines[row.Line].EndsWith(mark) || lines[row.Line].Contains(mark + " ", StringComparison.Ordinal)
            || row.Cells.Skip(1).Any(cell => cell.Contains(' ') || SeedText.Score(cell) == 3));
        return clear * 2 > data.Count || (mark == '\t' && clear > 0) || (isNamedAsTable && header is null && split.Count * 2 > data.Count);
    }
}
