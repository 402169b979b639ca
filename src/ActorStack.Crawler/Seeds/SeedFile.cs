using ActorStack.Core.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Seeds;

/// <summary>Reads seeds from a list or a spreadsheet's CSV, as people save them.</summary>
internal static class SeedFile
{
    private const int SampleLines = 500, MaxQuotedChars = 120;

    /// <summary>Streams the seeds in order, so a file of any size can be read.</summary>
    /// <param name="path">A text, CSV or TSV file in UTF-8 or UTF-16.</param>
    /// <param name="onProblem">Gets the number, from 1, of each line that gives no seed, and the reason.</param>
    /// <exception cref="Core.ActorStackException">The file cannot be read.</exception>
    public static IEnumerable<WebUrl> Read(string path, Action<int, string> onProblem) =>
        ReadNumbered(path, onProblem).Select(seed => seed.Url);

    internal static IEnumerable<(int Line, WebUrl Url)> ReadNumbered(string path, Action<int, string> onProblem)
    {
        // Read once, because the path may be a pipe.
        using var lines = TextFile.ReadLines(path).GetEnumerator();
        var sample = Remaining(lines).Take(SampleLines).ToList();
        if (sample is [(_, ['P', 'K', '\u0003', '\u0004', ..]), ..])
        {
            throw new Core.ActorStackException($"Cannot read {path}: it is a workbook or a zip file. Save the sheet as CSV.");
        }

        var layout = SeedLayout.Detect(sample, Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv");
        foreach (var row in SeedRow.Read(sample.Concat(Remaining(lines)), layout.Delimiter).Where(row => row.Line > layout.HeaderLine))
        {
            foreach (var text in layout.Pick(row))
            {
                if (SeedText.Parse(text, out var problem) is { } url)
                {
                    yield return (row.Line, url);
                }
                else
                {
                    var quoted = text.Length > MaxQuotedChars ? text[..MaxQuotedChars] + "..." : text;
                    onProblem(
                        row.Line, text.Length == 0 ? $"column {layout.Column + 1} has no URL" : $"'{quoted}' is not a URL: {problem}");
                }
            }
        }
    }

    private static IEnumerable<T> Remaining<T>(IEnumerator<T> source)
    {
        while (source.MoveNext())
        {
            yield return source.Current;
        }
    }
}
