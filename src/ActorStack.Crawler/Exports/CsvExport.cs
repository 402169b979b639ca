using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Exports;

/// <summary>RFC 4180 with a byte-order mark, without which Excel does not take a file for UTF-8.</summary>
internal static partial class CsvExport
{
    /// <summary>Excel spills a cell of more than 32,767 characters into the next row, where it could start a formula.</summary>
    private const int MaxCellChars = 32_000;

    public static async Task<long> WriteAsync(CrawlResults results, Stream output, CancellationToken cancellation)
    {
        await using var writer = new StreamWriter(output, new UTF8Encoding(false), 32 << 10, leaveOpen: true) { NewLine = "\r\n" };
        await writer.WriteLineAsync('\uFEFF' + string.Join(',', ResultFields.All.Select(field => field.Name)));
        var count = 0L;
        foreach (var result in results.Finished())
        {
            await writer.WriteLineAsync(
                string.Join(',', ResultFields.All.Select(field => Cell(field.Read(result)))).AsMemory(), cancellation);
            count++;
        }

        return count;
    }

    public static string Cell(object? value)
    {
        if (value is not string text)
        {
            return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }

        text = FormulaStart().Replace(ControlCharacter().Replace(text, " "), "$1'$2");
        text = text[..Math.Min(text.Length, MaxCellChars)];
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex ControlCharacter();

    // Where the semicolon is the separator, a spreadsheet starts a new cell after each one, quoted or not.
    [GeneratedRegex("""(^|;)([\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
