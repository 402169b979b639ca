using ActorStack.Core.Configuration;
using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

/// <summary>A server in this process, on SQLite, and a site for it to crawl.</summary>
public abstract class LoneServer : IAsyncLifetime
{
    protected FakeWeb Site { get; } = new();

    protected CrawlServer Server { get; private set; }

    private protected TempFolder Temp { get; } = new();

    private protected ApiCaller Api { get; private set; }

    protected StackSettings Settings => StackSettings.Default.With("server.data", Temp["data"]).With("server.listen", "127.0.0.1:0")
        .With("crawl.delay", "0").With("net.allow-net", "127.0.0.0/8").With("net.only-hosts", "127.0.0.1").With("render.system-fonts", "off");

    public async ValueTask InitializeAsync() => await RestartAsync(Settings);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await Site.DisposeAsync();
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task RestartAsync(StackSettings settings)
    {
        await StopAsync();
        Server = await CrawlServer.StartAsync(settings);
        Api = new ApiCaller(Server.Url, Server.TokenFile);
    }

    protected async Task StopAsync()
    {
        Api?.Dispose();
        await (Server?.DisposeAsync() ?? default);
        Server = null;
    }
}
