using ActorStack.Web.Urls;
using CrawlerHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

await using var bundledSite = args.Length == 0 ? BundledSite.Serve() : null;
if (WebUrl.FromTyped(bundledSite?.Url() ?? args[0]) is not { IsHttp: true } seed || args.Length > 2)
{
    await Console.Error.WriteLineAsync("Usage: CrawlerHost [URL [FOLDER]]");
    return 2;
}

// The bundled site gets a new port each time, so each crawl of it gets a folder of its own.
var folder = args.Length == 2 ? args[1] : Path.Combine("crawl-results", $"{seed.Host.Replace(':', '-')}-{seed.EffectivePort}");

var builder = Host.CreateApplicationBuilder();
builder.Logging.AddSimpleConsole(console => console.SingleLine = true).AddFilter("Microsoft", LogLevel.Warning);
builder.Services.AddSingleton(new CrawlOrder(seed, Path.GetFullPath(folder)));
builder.Services.AddHostedService<CrawlService>();
await builder.Build().RunAsync();
return Environment.ExitCode;
