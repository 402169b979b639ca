using System.Diagnostics.CodeAnalysis;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Proxies;

/// <summary>
/// Chooses the proxies for a URL. This is the handle of an actor, which owns the filters, the failures and the PAC script; only a PAC
/// query has to wait for it. A direct connection is in an answer only if the settings, the script or a filter put it there.
/// </summary>
public sealed class ProxyResolver
{
    private static readonly ProxyInfo[] OnlyDirect = [ProxyInfo.Direct];

    private readonly NetworkStack _stack;
    private readonly Lazy<IActorRef> _actor;
    private volatile ProxyTable _table = ProxyTable.Empty;
    private volatile bool _isStopped;
    private int _turn = -1;

    internal ProxyResolver(NetworkStack stack, ProxySettings settings)
    {
        (_stack, Settings) = (stack, settings);
        _actor = new Lazy<IActorRef>(
            () => stack.System.ActorOf(Props.Create<ProxyResolverActor>(stack, this).WithDispatcher(ProxyResolverActor.Dispatcher)));
    }

    internal ProxySettings Settings { get; }

    internal ProxyTable Table { get => _table; set => _table = value; }

    /// <summary>The ways to reach a URL, in the order to try them. There is at least one.</summary>
    /// <exception cref="LoadException">The PAC file failed, or nothing is left after the filters.</exception>
    public async ValueTask<IReadOnlyList<ProxyInfo>> ResolveAsync(WebUrl url, CancellationToken cancellation = default)
    {
        if (TryResolve(url, out var proxies))
        {
            return proxies;
        }

        var query = new PacQuery(url, cancellation);
        Tell(query);
        try
        {
            return Finish(await query.Answer.Task.WaitAsync(cancellation), url);
        }
        catch (LoadException) when (Settings.FallsBackToDirect)
        {
            return Finish(OnlyDirect, url);
        }
    }

    /// <summary>Resolves without waiting. Returns false if only the PAC script can say, which takes <see cref="ResolveAsync"/>.</summary>
    /// <exception cref="LoadException">Nothing is left after the filters.</exception>
    public bool TryResolve(WebUrl url, [NotNullWhen(true)] out IReadOnlyList<ProxyInfo>? proxies)
    {
        if ((!Settings.NamesAProxy && _table.Filters.IsEmpty) || !FlagsOf(url).HasFlag(ProtocolFlags.AllowsProxy))
        {
            proxies = OnlyDirect;
            return true;
        }

        proxies = Settings.Choose(url) is { } chosen ? Finish(chosen, url) : null;
        return proxies is not null;
    }

    /// <summary>
    /// Notes that a proxy could not be used. Answers leave it out until its failover time-out has passed, unless all have failed.
    /// </summary>
    public Task ReportFailureAsync(ProxyInfo proxy) => proxy.Type == ProxyType.Direct
        ? Task.CompletedTask
        : ChangeAsync(table => table.Disable(proxy, _stack.Time.GetUtcNow(), proxy.FailoverTimeout ?? Settings.FailoverTimeout));

    /// <summary>
    /// Adds a filter, or moves one. Filters run from the lowest position up, and within a position in the order of their adding.
    /// </summary>
    public Task RegisterFilterAsync(IProxyFilter filter, int position = 0) => ChangeAsync(table => table.With(filter, position));

    /// <summary>Removes a filter.</summary>
    public Task UnregisterFilterAsync(IProxyFilter filter) => ChangeAsync(table => table.Without(filter));

    internal void Stop()
    {
        _isStopped = true;
        if (_actor.IsValueCreated)
        {
            _actor.Value.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        }
    }

    private void Tell(object message)
    {
        ObjectDisposedException.ThrowIf(_isStopped, typeof(NetworkStack));
        _actor.Value.Tell(message, ActorRefs.NoSender);
    }

    private ProtocolFlags FlagsOf(WebUrl url) => _stack.Protocols.Find(url.Scheme)?.Flags ?? ProtocolFlags.None;

    private Task ChangeAsync(Func<ProxyTable, ProxyTable> change)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Tell(new ProxyResolverActor.Change(change, done));
        return done.Task;
    }

    private IReadOnlyList<ProxyInfo> Finish(IReadOnlyList<ProxyInfo> chosen, WebUrl url)
    {
        chosen = Settings.FallsBackToDirect && !chosen.Contains(ProxyInfo.Direct) ? [.. chosen, ProxyInfo.Direct] : chosen;
        var proxies = _table.Refine(chosen, url, FlagsOf(url), _stack.Time.GetUtcNow());
        if (proxies.Count == 0)
        {
            throw new LoadException(LoadError.ProxyFailed, "No proxy is left for this URL, and a direct connection was not allowed.");
        }

        // A direct connection keeps its place as the last resort.
        var count = Settings.Rotates ? proxies.TakeWhile(proxy => proxy.Type != ProxyType.Direct).Count() : 0;
        var first = count < 2 ? 0 : (int)((uint)Interlocked.Increment(ref _turn) % count);
        return first == 0 ? proxies : [.. proxies.Take(first..count), .. proxies.Take(first), .. proxies.Skip(count)];
    }
}
