namespace ActorStack.Net.Channels;

/// <summary>Who is told of a load and asked about it. All of them are called on pool threads and must not block.</summary>
public sealed record LoadCallbacks
{
    /// <summary>The sinks that are asked, in order, before each redirect is followed. Any one can veto it.</summary>
    public IReadOnlyList<IRedirectSink>? RedirectSinks { get; init; }

    /// <summary>Told of each step of the transport, except for background loads.</summary>
    public Action<Channel, LoadStatus>? OnStatus { get; init; }

    /// <summary>Told how many bytes of the body have come, before decoding, and how many will, if that is known.</summary>
    public Action<Channel, long, long?>? OnProgress { get; init; }

    /// <summary>Told the story of the load, as a topic such as <c>tls</c> and a line of text. It holds no credentials.</summary>
    public Action<string, string>? Explain { get; init; }

    /// <summary>Answers HTTP requests in place of the network, or watches them.</summary>
    public ILoadInterceptor? Interceptor { get; init; }

    internal static LoadCallbacks None { get; } = new();

    /// <summary>These callbacks, with each that is missing taken from <paramref name="fallback"/>.</summary>
    internal LoadCallbacks Or(LoadCallbacks? fallback) => fallback is null ? this : new LoadCallbacks
    {
        RedirectSinks = RedirectSinks ?? fallback.RedirectSinks,
        OnStatus = OnStatus ?? fallback.OnStatus,
        OnProgress = OnProgress ?? fallback.OnProgress,
        Explain = Explain ?? fallback.Explain,
        Interceptor = Interceptor ?? fallback.Interceptor,
    };
}
