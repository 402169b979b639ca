using System.Net;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Encodings;
using Akka.Actor;

namespace ActorStack.Net.Proxies;

/// <summary>
/// Owns the resolver's table and its PAC script, on a thread of its own. It never waits for the network: a script that needs a name is
/// stopped, and run again once the answer has come, so one slow name holds up no other query.
/// </summary>
internal sealed class ProxyResolverActor(NetworkStack stack, ProxyResolver resolver) : UntypedActor
{
    public const string Dispatcher = "actorstack.dispatchers.proxy";

    private const int MaxScriptBytes = 8 << 20;
    private const int MaxNamesPerQuery = 16;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(10);
    private static readonly OriginAttributes Attributes = new(" proxy configuration");

    private readonly List<PacQuery> _waiting = [];
    private PacScript? _script;
    private (string Reason, DateTimeOffset At)? _loadFailure;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Change change:
                resolver.Table = change.Apply(resolver.Table);
                change.Done.SetResult();
                break;
            case PacQuery query:
                Answer(query);
                break;
            case Loaded loaded:
                _script = loaded.Source is null ? null : new PacScript(loaded.Source, resolver.Settings.PacTimeout, stack.Time);
                _loadFailure = loaded.Source is null ? (loaded.Problem, stack.Time.GetUtcNow()) : null;
                PacQuery[] waiting = [.. _waiting];
                _waiting.Clear();
                Array.ForEach(waiting, Answer);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop() => _script?.Dispose();

    private static void Fail(PacQuery query, string reason) => query.Answer.SetException(new LoadException(LoadError.ProxyFailed, reason));

    private void Answer(PacQuery query)
    {
        if (query.Cancellation.IsCancellationRequested)
        {
            return;
        }

        if (_script is not null)
        {
            Evaluate(query, _script);
        }
        else if (_loadFailure is var (reason, at) && stack.Time.GetUtcNow() - at < RetryAfter)
        {
            Fail(query, $"The PAC file could not be loaded: {reason}");
        }
        else
        {
            _waiting.Add(query);
            if (_waiting.Count == 1)
            {
                _ = LoadAsync().PipeTo(Self, failure: e => new Loaded(null, e.Message));
            }
        }
    }

    private void Evaluate(PacQuery query, PacScript script)
    {
        switch (script.Run(query.Url, query.Names))
        {
            case { Proxies: { } proxies }:
                query.Answer.SetResult(proxies);
                break;
            case { NeededName: { } name } when query.Names.Count < MaxNamesPerQuery:
                _ = LookUpAsync(query, name).PipeTo(Self);
                break;
            case var outcome:
                Fail(query, $"The PAC script failed: {outcome.Problem ?? $"it looks up more than {MaxNamesPerQuery} names"}.");
                break;
        }
    }

    private async Task<PacQuery> LookUpAsync(PacQuery query, string name)
    {
        using var timeout = new CancellationTokenSource(stack.Limits.ConnectTimeout, stack.Time);
        IReadOnlyList<IPAddress> addresses = [];
        try
        {
            // DNS over HTTPS would have to ask the script for its own proxy.
            if (stack.Security.Guard.CheckName(name) is null)
            {
                addresses = await stack.Names.ResolveAsync(name, LoadFlags.TrrDisabled, timeout.Token);
            }
        }
        catch (Exception)
        {
            // To a script, a name that cannot be looked up is one that has no address.
        }

        query.Names[name] = addresses;
        return query;
    }

    private async Task<Loaded> LoadAsync()
    {
        var url = resolver.Settings.Pac!;
        stack.Security.Guard.Open(url, Attributes);
        using var result = await stack.FetchAsync(new LoadRequest(url)
        {
            Info = LoadInfo.ForOperator(ContentPolicyType.Other, Attributes) with { IsHttpsOnlyExempt = true },
            Flags = LoadFlags.Background | LoadFlags.InhibitCaching | LoadFlags.TrrDisabled,
            Limits = stack.Limits.UpTo(MaxScriptBytes),
            BypassesProxy = true,
        });
        var bytes = result.Body.ToArray();
        return result.IsSuccess
            ? new Loaded(CharsetDetector.ForText(bytes, result.ContentType?.Charset, WebEncoding.Utf8).Decode(bytes), "")
            : new Loaded(null, result.Failure?.Reason ?? $"The server answered {result.Status}.");
    }

    internal sealed record Change(Func<ProxyTable, ProxyTable> Apply, TaskCompletionSource Done);

    private sealed record Loaded(string? Source, string Problem);
}
