using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Crawler.Seeds;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

internal static class RenderCommand
{
    private static readonly Argument<string?> Url =
        new("URL") { Arity = ArgumentArity.ZeroOrOne, Description = "The page, or the path of a file." };
    private static readonly Option<string> List =
        new("--list") { HelpName = "FILE", Description = "A file of URLs. Line N becomes DIR/N.png." };
    private static readonly Option<string> Out =
        new("--out") { HelpName = "FILE.png|DIR", Description = "The picture, or the folder for a list." };
    private static readonly Option<bool> Boxes =
        new("--boxes") { Arity = ArgumentArity.Zero, Description = "Write every element's box to a .json beside each picture." };
    private static readonly Option<bool> Dump =
        new("--dump-display-list") { Arity = ArgumentArity.Zero, Description = "Print what is painted, from the bottom up." };
    private static readonly Option<string> HitTest =
        new("--hit-test") { HelpName = "X,Y", Description = "Print the element at this point of the page." };
    private static readonly Option<bool> Scripts =
        new("--scripts") { Arity = ArgumentArity.Zero, Description = "Run the page's scripts first." };
    private static readonly Option<string> PageScript =
        new("--page-script") { HelpName = "FILE", Description = "Run this script of yours in each page." };

    public static Command Create()
    {
        var command = new StackCommand(
            "render", "Paints pages to PNG without a browser.", "actorstack render https://example.org/ --out page.png", RunAsync)
        {
            Url, List, Out,
            SettingFlag.Value("--viewport", "WxH", "render.viewport", "The size of the window. Default 1280x800."),
            SettingFlag.Switch("--full-page", "render.full-page", "on", "Paint the whole page, not only its first screen."),
            SettingFlag.Value("--style-set", "NAME", "render.style-set", "Use the alternate style sheets with this title."),
            Scripts, PageScript, Boxes, Dump, HitTest, FromFlag.Option, RenderWorkerCommand.Isolate,
        };
        NetworkFlags.AddTo(command);
        return command;
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var (parsed, started) = (context.Parsed, Stopwatch.GetTimestamp());
        var point = ParsePoint(parsed.GetValue(HitTest));
        var pageScript = parsed.GetValue(PageScript) is { } file ? TextFile.ReadAll(file) : null;
        var pages = ReadPages(parsed, printsSomething: point is not null || parsed.GetValue(Dump) || pageScript is not null);
        await using var stack = await NetworkFlags.StartStackAsync(context, pages is [{ Line: null } typed] ? [typed.Url] : []);
        using var replay = FromFlag.Apply(context, stack);
        pages.ForEach(page => stack.Security.Guard.Open(page.Url.Innermost));
        await using var renderer = await PageRenderer.StartAsync(stack);
        var options = renderer.Options with
        {
            Scripts = !parsed.GetValue(Scripts) && pageScript is null ? null : ScriptOptions.From(stack) with
            {
                RunsPageScripts = parsed.GetValue(Scripts),
                PageScript = pageScript,
                FollowsNavigation = true,
            },
            FollowRefresh = true,
            ListBoxes = parsed.GetValue(Boxes),
            DumpDisplayList = parsed.GetValue(Dump),
            HitTest = point,
        };

        var (output, painted) = (new RenderOutput(context, options), 0);
        var limits = new ParallelOptions { MaxDegreeOfParallelism = renderer.Parallelism, CancellationToken = context.Interrupted };
        await Parallel.ForEachAsync(pages, limits, async (page, cancellation) =>
        {
            var result = await renderer.RenderAsync(new RenderRequest(page.Url) { Options = options }, cancellation);
            Interlocked.Add(ref painted, output.Write(page, result) ? 1 : 0);
        });
        if (parsed.GetValue(List) is not null)
        {
            context.Say($"Painted {painted} of {pages.Count} pages in {Stopwatch.GetElapsedTime(started).TotalSeconds:0.0} s.");
        }

        return painted > 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static List<RenderTarget> ReadPages(ParseResult parsed, bool printsSomething)
    {
        var (url, list, path) = (parsed.GetValue(Url), parsed.GetValue(List), parsed.GetValue(Out));
        if (url is null == list is null)
        {
            throw new UsageException("Give either one URL or --list FILE.");
        }

        if (path is "" || (path is null && (!printsSomething || parsed.GetValue(Boxes))))
        {
            throw new UsageException(
                list is null ? "Say where the picture goes with --out FILE.png." : "Say where the pictures go with --out DIR.");
        }

        return list is null ? [ReadOne(url!, path)] : ReadList(list, path);
    }

    private static RenderTarget ReadOne(string typed, string? path)
    {
        var url = File.Exists(typed) ? WebUrl.Parse(new Uri(Path.GetFullPath(typed)).AbsoluteUri)
            : TypedUrl.Parse(typed, out var problem) ?? throw new UsageException($"'{typed}' is neither a file nor a URL: {problem}.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path.AsSpan()))
        {
            throw new UsageException($"{path} is a folder. For one URL, --out names the picture, such as {Path.Join(path, "page.png")}.");
        }

        return new RenderTarget(url, path, Line: null);
    }

    private static List<RenderTarget> ReadList(string list, string? folder)
    {
        var pages = SeedFile.ReadNumbered(list, (line, problem) => CommandContext.Warn($"actorstack: {list}, line {line}: {problem}"))
            .DistinctBy(seed => seed.Line)
            .Select(seed => new RenderTarget(seed.Url, folder is null ? null : Path.Join(folder, $"{seed.Line}.png"), seed.Line)).ToList();
        return pages.Count > 0 ? pages : throw new ActorStackException($"{list} has no URLs.");
    }

    private static (float X, float Y)? ParsePoint(string? text) => text?.Split(',') switch
    {
        null => null,
        [var x, var y] when Coordinate(x) is { } left && Coordinate(y) is { } top => (left, top),
        _ => throw new UsageException($"--hit-test takes two numbers, such as 120,48, not \"{text}\"."),
    };

    private static float? Coordinate(string text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && float.IsFinite(value) ? value : null;
}
