using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ActorStack.Core.Configuration;
using ActorStack.Core.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Benchmarks.Rendering;

internal static class BoxesCommand
{
    private static readonly Argument<string[]> Pages =
        new("PAGES") { Description = "URLs, and files with one URL a line.", Arity = ArgumentArity.OneOrMore };
    private static readonly Option<string> Match = new("--match") { Description = "Only URLs that hold this text." };
    private static readonly Option<int> Worst =
        new("--worst") { Description = "How many of the worst pages to print.", DefaultValueFactory = _ => 10 };
    private static readonly Option<int> Elements =
        new("--elements") { Description = "How many differing elements of each.", DefaultValueFactory = _ => 4 };
    private static readonly Option<DirectoryInfo> PictureFolder =
        new("--pictures") { Description = "Write each printed page beside Chromium's picture, here." };
    private static readonly Option<bool> Refresh =
        new("--refresh") { Description = "Ask Chromium again, as after a page or a font has changed." };

    private static readonly Option<DirectoryInfo> Cache = new("--cache")
    {
        Description = "Where Chromium's answers are kept.",
        DefaultValueFactory = _ => new DirectoryInfo(Path.Combine(Path.GetTempPath(), "actorstack-chromium-answers")),
    };

    public static Command Create()
    {
        var command = new Command("boxes", "Compares the boxes of the first screen with Chromium's.")
        {
            Pages,
            Match,
            Worst,
            Elements,
            PictureFolder,
            Refresh,
            Cache,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed)
    {
        var urls = parsed.GetValue(Pages)
            .SelectMany(page => File.Exists(page) ? TextFile.ReadLines(page).Select(line => line.Text) : [page])
            .Where(url => url.Length > 0 && url.Contains(parsed.GetValue(Match) ?? "", StringComparison.Ordinal))
            .Select(url => WebUrl.Parse(url)).ToList();
        await using var host = await RenderHost.StartAsync(StackSettings.Default, urls.Select(url => url.Host));
        var (options, cache) = (host.Renderer.Options with { ListBoxes = true }, parsed.GetValue(Cache));
        await AskChromiumAsync(
            urls.FindAll(url => parsed.GetValue(Refresh) || !File.Exists(AnswerPath(cache, url))), options.Viewport, cache);

        var pages = await host.MapAsync(urls, async url =>
        {
            var (ours, theirs) = (await host.RenderAsync(url, options), ReadAnswer(cache, url));
            return (Url: url, Result: ours with { Boxes = [] },
                Agreement: new BoxAgreement(ours.Boxes, theirs.Boxes, options.Viewport.Height));
        });
        foreach (var (rank, (url, result, agreement)) in pages.OrderBy(page => page.Agreement.Share).Take(parsed.GetValue(Worst)).Index())
        {
            Console.WriteLine($"{rank + 1}. {100 * agreement.Share:0.0}% of {agreement.Counted} {url} {result.Failure}");
            agreement.Differences.Take(parsed.GetValue(Elements)).ToList().ForEach(difference => Console.WriteLine($"     {difference}"));
            if (parsed.GetValue(PictureFolder) is { } pictures && result.Failure is null)
            {
                Pictures.WriteComparison(
                    Path.Combine(pictures.FullName, $"{rank + 1}.png"), result.Png, ReadAnswer(cache, url).Png, withDifference: false);
            }
        }

        foreach (var site in pages.GroupBy(page => page.Url.Authority))
        {
            Console.WriteLine($"{site.Key,-28}{site.Count(),5} pages {100 * site.Average(page => page.Agreement.Share),6:0.0}%");
        }

        Console.WriteLine(
            $"{"mean",-28}{pages.Length,5} pages {100 * pages.Select(page => page.Agreement.Share).DefaultIfEmpty().Average(),6:0.0}%");
    }

    private static async Task AskChromiumAsync(List<WebUrl> urls, (int Width, int Height) viewport, DirectoryInfo cache)
    {
        if (urls.Count > 0)
        {
            cache.Create();
            await using var chromium = new Chromium(urls.Select(url => url.Host));
            foreach (var url in urls)
            {
                await File.WriteAllBytesAsync(
                    AnswerPath(cache, url), JsonSerializer.SerializeToUtf8Bytes(await chromium.RenderAsync(url, viewport)));
            }
        }
    }

    private static ChromiumAnswer ReadAnswer(DirectoryInfo cache, WebUrl url) =>
        JsonSerializer.Deserialize<ChromiumAnswer>(File.ReadAllBytes(AnswerPath(cache, url)));

    private static string AnswerPath(DirectoryInfo cache, WebUrl url) =>
        Path.Combine(cache.FullName, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(url.Href)))[..24] + ".json");
}
