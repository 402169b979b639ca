using System.Text;
using System.Text.Json;
using ActorStack.Archives.Warc;
using ActorStack.Core;
using ActorStack.Crawler.Results;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>A Markdown file for each HTML page, in folders that follow the URLs.</summary>
internal static class MarkdownExport
{
    public static async Task<long> WriteAsync(CrawlResults results, CrawlPaths paths, string folder, CancellationToken cancellation)
    {
        if (File.Exists(folder))
        {
            throw new ActorStackException($"Cannot write into {folder}: it is a file, and Markdown needs a folder.");
        }

        var names = new PageFileNames();
        var count = 0L;
        foreach (var result in results.Finished())
        {
            if (await paths.ReadPageAsync(result, results.Scripted(result), cancellation) is not { } page)
            {
                continue;
            }

            var path = Path.Join(folder, names.Next(WebUrl.Parse(result.Url)));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await File.WriteAllTextAsync(path, $"{FrontMatter(result, page)}\n{MarkdownWriter.Write(page)}\n", cancellation);
            count++;
        }

        return count;
    }

    private static string FrontMatter(CrawlResult result, PageContent page)
    {
        (string Name, string? Value)[] fields =
        [
            ("url", result.Url),
            ("title", result.Title ?? ""),
            ("fetched", result.FetchedAt is { } time ? WarcFields.FormatDate(time) : null),
            ("robots", result.Robots),
            ("truncated", result.Truncated ?? (page.IsCutOff ? "length" : null)),
        ];
        var text = new StringBuilder("---\n");
        foreach (var (name, value) in fields.Where(field => field.Value is not null))
        {
            text.Append(name).Append(": \"").AppendJoin("", value!.EnumerateRunes().Select(Quote)).Append("\"\n");
        }

        return text.Append("---\n").ToString();
    }

    // YAML has the escapes of JSON, but does not join escaped surrogates.
    private static string Quote(Rune rune) =>
        rune.IsBmp ? JsonEncodedText.Encode(rune.ToString(), JsonLinesExport.Readable.Encoder).Value : rune.ToString();
}
