using System.CommandLine;
using ActorStack.Cli.Crawling;
using ActorStack.Cli.Shell;
using ActorStack.Cluster.Client;
using ActorStack.Crawler;
using ActorStack.Crawler.Results;
using ActorStack.Pages.Login;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

internal static class CrawlCommand
{
    private static readonly Argument<string[]> Urls = new("URL") { Arity = ArgumentArity.ZeroOrMore, Description = "Where to start." };
    private static readonly Option<string> SeedFile = new("--seeds") { HelpName = "FILE", Description = "More URLs, from a text or CSV file." };
    private static readonly Option<string> Since = new("--since") { HelpName = "DIR", Description = "An earlier crawl: store only what has changed." };

    private static readonly Option<string> Login = new("--login") { HelpName = "FILE", Description = "Steps that log in before the crawl." };
    private static readonly Option<string> PageScript = new("--page-script")
    {
        HelpName = "FILE",
        Description = "A script of your own to run in each page, to click or to extract fields. It implies --scripts.",
    };

    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Required = true,
        Description = "The crawl folder. The same command on the same folder resumes.",
    };

    public static Command Create()
    {
        var command = new StackCommand("crawl", "Crawl sites into a folder of WARC files.", "actorstack crawl https://example.org/docs/ --out docs", RunAsync)
        {
            Urls,
            SeedFile,
            Out,
            SettingFlag.Value("--scope", "page|prefix|host|site|any", "crawl.scope", "Which links to follow. Default: prefix, the seed's folder."),
            SettingFlag.List("--include", "REGEX", "crawl.include", "Follow only pages that match. Repeatable."),
            SettingFlag.List("--exclude", "REGEX", "crawl.exclude", "Fetch nothing that matches. Repeatable."),
            SettingFlag.Value("--depth", "N", "crawl.depth", "Follow at most N links from a seed."),
            SettingFlag.Value("--max-pages", "N", "crawl.max-pages", "Fetch at most N pages, with what they need."),
            SettingFlag.Value("--per-host", "N", "crawl.per-host", "Connections per host. Default: 2."),
            SettingFlag.Value("--delay", "SECONDS", "crawl.delay", "The least time between requests to a host. Default: 0.25; 0 turns pacing off."),
            SettingFlag.Switch("--no-archive", "crawl.archive.enabled", "off", "Keep the results but write no WARC files."),
            SettingFlag.Switch("--screenshots", "crawl.screenshots.enabled", "on", "Paint each page into DIR/screenshots."),
            SettingFlag.Switch("--scripts", "crawl.scripts", "on", "Run each page's scripts, and take links and text from what they leave."),
            PageScript,
            Login,
            Since,
            RenderWorkerCommand.InProcess,
            ServerFlags.Server,
            ServerFlags.TokenFile,
        };
        NetworkFlags.AddTo(command);
        return command;
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var folder = context.Parsed.GetRequiredValue(Out) is { Length: > 0 } named ? named : throw new UsageException("--out needs the name of a folder.");
        var typed = (context.Parsed.GetValue(Urls) ?? []).Select(TypedSeeds.Parse).ToList();
        var seeds = TypedSeeds.Read(typed, context.Parsed.GetValue(SeedFile));
        if (seeds is null && !File.Exists(Path.Combine(folder, RemoteCrawl.JobFileName)) && !File.Exists(new CrawlPaths(folder).Database))
        {
            throw new UsageException("Give a URL to crawl, or --seeds FILE.");
        }

        var (login, script) = (context.Parsed.GetValue(Login), context.Parsed.GetValue(PageScript));
        var progress = new CrawlProgress(context, TimeProvider.System);
        var request = new CrawlRequest(folder)
        {
            Seeds = seeds ?? [],
            Since = context.Parsed.GetValue(Since),
            Login = login is null ? null : LoginFile.Read(login),
            PageScript = script is null ? null : OperatorScript.Read(script),
            Attributes = OriginAttributes.Default,
            OnProgress = context.Quiet ? null : progress.Show,
            OnResult = context.Verbose ? progress.ShowResult : null,
        };
        var isRemote = context.Parsed.GetValue(ServerFlags.Server) is not null;
        return await CrawlSummary.CloseAsync(
            context, folder, progress, () => isRemote ? ServerFlags.CrawlAsync(context, request) : CrawlHereAsync(context, typed, request));
    }

    private static async Task<CrawlTotals> CrawlHereAsync(CommandContext context, List<WebUrl> typed, CrawlRequest request)
    {
        await using var stack = await NetworkFlags.StartStackAsync(context, typed);
        return await Crawl.RunAsync(stack, request, context.Interrupted);
    }
}
