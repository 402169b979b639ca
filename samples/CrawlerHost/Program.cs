using ActorStack.Hosting;
using ActorStack.Security.ContentPolicies;
using ActorStack.Web.Urls;
using CrawlerHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

var builder = Host.CreateApplicationBuilder();
builder.Logging.AddSimpleConsole(console => console.SingleLine = true)
    .AddFilter("Microsoft", LogLevel.Warning).AddFilter("Akka", LogLevel.Warning);
builder.Services.AddSingleton<ApiLinkHandler>().AddSingleton<IContentPolicy, NoVideoPolicy>();

if (args is ["serve", var configFile])
{
    builder.Services.AddSingleton(new NodeOrder(configFile)).AddHostedService<NodeService>();
    await builder.Build().RunAsync();
    return Environment.ExitCode;
}

await using var bundledSite = args.Length == 0 ? BundledSite.Serve() : null;
if (args is ["serve"] or { Length: > 2 } || WebUrl.FromTyped(bundledSite?.Url() ?? args[0]) is not { IsHttp: true } seed)
{
    await Console.Error.WriteLineAsync("Usage: CrawlerHost [URL [FOLDER]]\n       CrawlerHost serve FILE.conf");
    return 2;
}

// The bundled site gets a new port each time, so each crawl of it gets a folder of its own.
var folder = args.Length == 2 ? args[1] : Path.Combine("crawl-results", $"{seed.Host.Replace(':', '-')}-{seed.EffectivePort}");
builder.Services.AddActorStack().AddSingleton(new CrawlOrder(seed, Path.GetFullPath(folder))).AddHostedService<CrawlService>();
await builder.Build().RunAsync();
return Environment.ExitCode;
