using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Client;
using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Secrets;
using ActorStack.Crawler;
using ActorStack.Crawler.Opening;
using ActorStack.Crawler.Results;
using ActorStack.Net;
using ActorStack.Security.Principals;

namespace ActorStack.Cli.Crawling;

/// <summary>The flags that send a crawl to a server.</summary>
internal static class ServerFlags
{
    public static readonly Option<string> Server =
        new("--server") { HelpName = "URL", Description = "Run on this server, follow it, and bring the results to DIR." };
    public static readonly Option<string> TokenFile =
        new("--token-file") { HelpName = "FILE", Description = "The file with the server's token." };

    private static readonly string[] LocalOnlyFlags = ["--since", "--user", "--header"];

    public static async Task<CrawlTotals> CrawlAsync(CommandContext context, CrawlRequest request)
    {
        if (context.Parsed.CommandResult.Command.Options.FirstOrDefault(
            flag => LocalOnlyFlags.Contains(flag.Name) && context.Parsed.GetResult(flag) is not null) is { } local)
        {
            throw new UsageException($"{local.Name} works only in a crawl on this machine, not with --server.");
        }

        var server = NetworkFlags.ParseUrl(context.Parsed.GetRequiredValue(Server));
        var token = SecretFile.ReadToken(
            context.Parsed.GetValue(TokenFile) ?? throw new UsageException("--server needs --token-file FILE."));
        foreach (var (key, setting) in context.Settings.Overrides.Where(
            entry => !JobSettings.MaySet(entry.Key) && entry.Key is not ("net.cookies.files" or "render.workers.command")))
        {
            context.Say($"{key} (from {setting.Source}) holds only on this machine. The crawl goes by the server's own.");
        }

        var session = await OpenSessionAsync(context, request);

        // --only-host is for the job, and must not keep this process from the server.
        var onlyHosts = context.Settings.Section("net").List("only-hosts");
        await using var stack = await NetworkStack.StartAsync(
            context.Settings.With("net.only-hosts", onlyHosts.Count == 0 ? [] : [server.Host]));
        stack.Security.Guard.Open(server);
        var client = new ServerClient(stack, server, token, context.Say);
        var settings = request.Login is null ? context.Settings : context.Settings.With("crawl.log-out.avoid", "on", "--login");
        return await new RemoteCrawl(stack, client, request with { Settings = settings }, session).RunAsync(context.Interrupted);
    }

    /// <summary>The cookies of <c>--cookies</c> and what a login leaves. It runs here, so the server never sees what it types.</summary>
    private static async Task<SessionRequest> OpenSessionAsync(CommandContext context, CrawlRequest request)
    {
        await using var stack = await NetworkStack.StartAsync(context.Settings);
        var settings = CrawlSettings.Read(request.PageScript is null ? context.Settings : context.Settings.With("crawl.scripts", "on"));
        var storage = await new JobLogin(stack, settings, OriginAttributes.Default).RunAsync(request.Login, null, context.Interrupted);
        return SessionRequest.Of(stack.Cookies.GetAll(), storage);
    }
}
