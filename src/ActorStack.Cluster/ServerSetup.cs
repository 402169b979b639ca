using ActorStack.Crawler.Handlers;
using ActorStack.Security.ContentPolicies;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cluster;

/// <summary>
/// What an application adds to a <see cref="CrawlServer"/>. Give every node of a cluster the same, since any may get any host.
/// </summary>
public sealed class ServerSetup
{
    /// <summary>Says where the log goes; by default nowhere.</summary>
    public Action<ILoggingBuilder>? Logging { get; init; }

    /// <summary>Sees the pages that this node fetches, of every job.</summary>
    public IPageHandler? PageHandler { get; init; }

    /// <summary>Policies that judge every load, in force before the first job is taken up.</summary>
    public IReadOnlyList<IContentPolicy> ContentPolicies { get; init; } = [];
}
