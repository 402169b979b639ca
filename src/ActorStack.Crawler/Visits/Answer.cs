using ActorStack.Crawler.Frontier;
using ActorStack.Net.Channels;

namespace ActorStack.Crawler.Visits;

/// <summary>How a request ended: with a load's result, or with the decision that no request could be made.</summary>
internal sealed record Answer(FetchResult? Result, Decision? NotAsked = null) : IDisposable
{
    /// <summary>Why there is no response, or null when there is one.</summary>
    public Decision? Failure => Result is { Exchange: null, Failure: { } failure } ? Decision.Of(failure) : NotAsked;

    public void Dispose() => Result?.Dispose();
}
