using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Core.Ownership;
using ActorStack.Core.Text;
using ActorStack.Net.Cache;
using ActorStack.Net.Channels;
using ActorStack.Net.Checks;
using ActorStack.Net.Connections;
using ActorStack.Net.Cookies;
using ActorStack.Net.Downloads;
using ActorStack.Net.Hsts;
using ActorStack.Net.Http;
using ActorStack.Net.Jar;
using ActorStack.Net.Names;
using ActorStack.Net.Protocols;
using ActorStack.Net.Proxies;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net;

/// <summary>
/// A browser's network stack. One is enough for a process: any thread may use it, and origin attributes keep its users apart.
/// </summary>
/// <example>
/// <code>
/// await using var stack = await NetworkStack.StartAsync();
/// using var page = await stack.FetchAsync("https://example.org/");
/// Console.WriteLine(page.Failure?.ToString() ?? page.ReadText());
/// </code>
/// </example>
public sealed class NetworkStack : IAsyncDisposable, IDisposable
{
    private readonly bool _ownsSystem;
    private int _disposed;

    private NetworkStack(StackSettings settings, NetworkStackSetup setup)
    {
        if (settings.Section("leaks").Switch("track"))
        {
            Owners.StartTracking();
        }

        var (net, profile) = (settings.Section("net"), settings.Section("profile").OptionalText("folder"));
        (Settings, Time, Options, Limits) = (settings, setup.Time, new NetworkOptions(net), new LoadLimits(net));
        Domains = ReadDomains(Options.PublicSuffixList);
        Names = new NameService(this, net.Section("dns"), setup.Resolver);
        Proxies = new ProxyResolver(this, new ProxySettings(net.Section("proxy"), setup.Environment));
        Cookies = new CookieJar(net.Section("cookies"), () => System!, Domains, Time);
        Cache = new HttpCache(this, new CacheService(new CacheSettings(net.Section("cache"), profile), () => System!, Time));
        OriginHeaders = new OriginHeaders(net);
        DownloadSettings = new DownloadSettings(net.Section("download"));
        Transport = new HttpTransport(this);
        Protocols = new ProtocolRegistry(Options.AllowedPorts);
        Protocols.Register(new HttpProtocolHandler(this, "http"));
        Protocols.Register(new HttpProtocolHandler(this, "https"));
        Protocols.Register(new FileProtocolHandler());
        Protocols.Register(new DataProtocolHandler());
        Protocols.Register(new AboutProtocolHandler());
        Protocols.Register(new JarProtocolHandler(this));

        // Last, so that a bad setting leaves no threads behind.
        _ownsSystem = setup.System is null;
        System = setup.System ?? ActorSystem.Create("actorstack", settings.AkkaConfig);
        Supervisor = new ChannelSupervisor(this);
        StrictTransport = new HstsTable(Time, profile is null ? null : new HstsStore(System, profile, Time));
    }

    /// <summary>The settings that the stack was started with.</summary>
    public StackSettings Settings { get; }

    /// <summary>The actor system that it runs in.</summary>
    public ActorSystem System { get; }

    /// <summary>Its clock.</summary>
    public TimeProvider Time { get; }

    /// <summary>The limits of a load that brings none of its own.</summary>
    public LoadLimits Limits { get; }

    /// <summary>Public suffixes, from the embedded list or the file that the settings name.</summary>
    public EffectiveTldService Domains { get; }

    /// <summary>The checks, the address guard, the permissions and the certificates.</summary>
    public SecurityStack Security { get; private set; } = null!;

    /// <summary>The protocol handlers.</summary>
    public ProtocolRegistry Protocols { get; }

    /// <summary>The cookies.</summary>
    public CookieJar Cookies { get; }

    /// <summary>Credentials and extra headers, by origin.</summary>
    public OriginHeaders OriginHeaders { get; }

    /// <summary>Chooses the proxies of each load.</summary>
    public ProxyResolver Proxies { get; }

    /// <summary>The actor that takes <see cref="OpenChannel"/>.</summary>
    public IActorRef Channels => Supervisor.Actor;

    internal NetworkOptions Options { get; }

    internal string UserAgent => Options.UserAgent;

    internal ChannelSupervisor Supervisor { get; }

    internal HttpTransport Transport { get; }

    internal NameService Names { get; }

    internal HttpCache Cache { get; }

    internal HstsTable StrictTransport { get; }

    internal DownloadSettings DownloadSettings { get; }

    /// <summary>Starts a stack.</summary>
    /// <exception cref="ActorStackException">A setting, or a file that one names, cannot be used.</exception>
    public static async Task<NetworkStack> StartAsync(StackSettings? settings = null, NetworkStackSetup? setup = null)
    {
        var stack = new NetworkStack(settings ?? StackSettings.Default, setup ?? new NetworkStackSetup());
        try
        {
            stack.Security = await SecurityStack.StartAsync(
                stack.System,
                stack.Settings,
                () => stack.Domains,
                scheme => stack.Protocols.Find(scheme)?.Flags,
                stack.FetchForSecurityAsync,
                stack.Time);
            stack.Security.TrustWithdrawn += stack.CloseConnections;
            await stack.StrictTransport.LoadAsync();
            foreach (var file in stack.Settings.Section("net.cookies").List("files"))
            {
                await stack.Cookies.AddAsync(CookieFile.Read(file));
            }

            return stack;
        }
        catch
        {
            await stack.DisposeAsync();
            throw;
        }
    }

    /// <summary>Loads a URL to its end. Every failure, a cancel included, is in the result and not thrown.</summary>
    public Task<FetchResult> FetchAsync(LoadRequest request, CancellationToken cancellation = default) =>
        BodyCollector.FetchAsync(NewChannel(request), cancellation);

    /// <inheritdoc cref="FetchAsync(LoadRequest, CancellationToken)"/>
    /// <exception cref="FormatException"><paramref name="url"/> is not an absolute URL.</exception>
    public Task<FetchResult> FetchAsync(string url, CancellationToken cancellation = default) =>
        FetchAsync(new LoadRequest(WebUrl.Parse(url)), cancellation);

    /// <summary>Makes a channel, which does nothing until it is opened.</summary>
    public Channel NewChannel(LoadRequest request) => new(this, request);

    /// <summary>Makes an empty load group, inside <paramref name="parent"/> if one is given. Dispose it when its loads are done.</summary>
    public LoadGroup NewGroup(string name = "", LoadGroup? parent = null)
    {
        var group = new LoadGroup(System, name, parent);
        Owners.Count(group, "load group", name);
        return group;
    }

    /// <summary>Makes a download of a request's URL into a file, which does nothing until it is run.</summary>
    /// <param name="request">What to fetch. Unless it has limits of its own, there is none on the size or the total time.</param>
    /// <param name="destination">
    /// The file. If it exists, it is taken for the start of the download; if not, it is made with mode 0600.
    /// </param>
    /// <param name="options">Pacing and observers.</param>
    public IncrementalDownload NewDownload(LoadRequest request, string destination, DownloadOptions? options = null) =>
        new(this, request, options ?? new DownloadOptions(), () => new FileTarget(destination, request.Url)) { Destination = destination };

    /// <summary>Closes the idle connections now, and each busy one when its response ends.</summary>
    public void CloseConnections() => Transport.Pool.CloseAll();

    /// <summary>Cancels every load, waits for their stops, and closes the stores.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
        {
            return;
        }

        if (Security is not null)
        {
            await Security.DisposeAsync();
        }

        await Supervisor.DisposeAsync();
        await Cache.Service.DisposeAsync();
        await StrictTransport.DisposeAsync();
        Transport.Dispose();
        Cookies.Stop();
        Proxies.Stop();
        if (_ownsSystem)
        {
            await System.Terminate();
        }
    }

    // A service provider that is disposed synchronously refuses to hold what has no such method.
    void IDisposable.Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    private static EffectiveTldService ReadDomains(string? path)
    {
        try
        {
            return path is null ? EffectiveTldService.Default : EffectiveTldService.FromList(TextFile.ReadAll(path));
        }
        catch (FormatException e)
        {
            throw new ActorStackException($"{path} is not a Public Suffix List: {e.Message}", e);
        }
    }

    private async Task<OwnResponse?> FetchForSecurityAsync(OwnRequest own, CancellationToken cancellation)
    {
        var request = new LoadRequest(own.Url)
        {
            Method = own.Method,
            Headers = [.. own.Headers.Select(header => new Header(header.Name, header.Value))],
            Body = own.Body,
            Info = own.LoadInfo,
            Flags = LoadFlags.Background | LoadFlags.Anonymous | LoadFlags.InhibitCaching,
            Limits = Limits.UpTo(own.MaxBytes) with { MaxRedirects = own.Method == "GET" ? Limits.MaxRedirects : 0 },
        };
        using var result = await FetchAsync(request, cancellation);
        return result.Failure is null ? new OwnResponse(result.Status, result.Headers.Get, result.Body.ToArray()) : null;
    }
}
