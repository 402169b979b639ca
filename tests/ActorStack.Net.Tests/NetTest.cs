using System.Text;
using ActorStack.Core.Configuration;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Net.Tests;

/// <summary>A site, and a stack that may reach loopback and resolves every <c>.test</c> name to it.</summary>
public abstract class NetTest : IAsyncLifetime
{
    private static readonly Lazy<TestCa> SharedAuthority = new(() => new TestCa());
    private static readonly TimeSpan Long = TimeSpan.FromDays(10);

    private readonly Stack<IAsyncDisposable> _owned = new();
    private readonly TempFolder _folder = new();
    private readonly ClosedPort _closed = new();

    protected NetTest() => Web = Own(new FakeWeb());

    protected static TestCa Authority => SharedAuthority.Value;

    protected FakeWeb Web { get; }

    protected NetworkStack Stack { get; private set; }

    /// <summary>The stack's clock. It stands still, so no time-out can strike on a slow machine.</summary>
    protected FakeTimeProvider Clock { get; } = new(
        DateTimeOffset.FromUnixTimeSeconds(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds()));

    /// <summary>Limits for a load that must not time out while the clock is being run for something else.</summary>
    protected LoadLimits Patient =>
        Stack.Limits with { ConnectTimeout = Long, ResponseTimeout = Long, StallTimeout = Long, TotalTimeout = Long };

    protected int DeadPort => _closed.Port;

    protected LoopbackResolver Resolver { get; } = new();

    protected IReadOnlyList<string> LookedUp => Resolver.Asked;

    protected Dictionary<string, string> Variables { get; } = [];

    public async ValueTask InitializeAsync() => await RestartAsync("");

    public async ValueTask DisposeAsync()
    {
        await Stack.DisposeAsync();
        while (_owned.TryPop(out var owned))
        {
            await owned.DisposeAsync();
        }

        _closed.Dispose();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Latin1(ReadOnlyMemory<byte> bytes) => Encoding.Latin1.GetString(bytes.Span);

    protected static byte[] Noise(int length, int seed = 1)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    protected string TempPath(string name) => _folder[name];

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Push(resource);
        return resource;
    }

    protected FakeWeb SecureWeb(params string[] hosts) => Own(new FakeWeb(Authority.Issue(hosts)));

    /// <summary>Replaces the stack by one with these settings of <c>actorstack</c>.</summary>
    protected async Task RestartAsync(string hocon)
    {
        await (Stack?.DisposeAsync() ?? default);
        var settings = StackSettings.Default.With("net.allow-net", ["127.0.0.0/8"])
            .With("security.ca-files", [Authority.WritePem(_folder["ca.pem"])]).WithHocon($"actorstack {{\n{hocon}\n}}");
        Stack = await NetworkStack.StartAsync(
            settings, new NetworkStackSetup { Time = Clock, Resolver = Resolver, Environment = Variables.GetValueOrDefault });
    }

    /// <summary>A load of a path of the site or of a whole URL. Schemes other than http and https are loaded as the operator.</summary>
    protected LoadRequest Request(string target = "/")
    {
        var url = WebUrl.Parse(target.StartsWith('/') ? Web.Url(target) : target);
        return new LoadRequest(url) { Info = url.IsHttp ? null : LoadInfo.ForOperator() };
    }

    protected Task<FetchResult> FetchAsync(string target = "/") => Stack.FetchAsync(Request(target));

    protected Task<string> TextAsync(string target = "/") => TextAsync(Request(target));

    protected async Task<string> TextAsync(LoadRequest request)
    {
        using var result = await Stack.FetchAsync(request);
        Assert.Null(result.Failure);
        return result.ReadText();
    }

    protected async Task<LoadFailure> FailureAsync(LoadRequest request)
    {
        using var result = await Stack.FetchAsync(request);
        return Assert.IsType<LoadFailure>(result.Failure);
    }
}
