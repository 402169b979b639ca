using System.ComponentModel;

namespace ActorStack.Cluster.Api.Contracts;

// The types of this folder are the API's JSON. Each is its own and no library type, so that changing one of those cannot change the API.

internal sealed record JobRequest([property: Description("http or https URLs. A bare host name gets a scheme.")] string[] Seeds)
{
    [Description("A name of your own: up to 64 lower-case letters, digits and hyphens. Sending it again returns the job that has it.")]
    public string? Id { get; init; }

    [Description("Whether the job waits for resume, as when more seeds are to follow.")]
    public bool Paused { get; init; }

    [Description("page, prefix, host, site or any.")]
    public string? Scope { get; init; }

    [Description("Regular expressions. Only pages that match one are followed.")]
    public string[]? Include { get; init; }

    [Description("Regular expressions. Nothing that matches one is fetched.")]
    public string[]? Exclude { get; init; }

    public int? Depth { get; init; }

    public int? MaxPages { get; init; }

    [Description("Connections per host.")]
    public int? PerHost { get; init; }

    [Description("The least time between two requests to a host, in seconds.")]
    public double? Delay { get; init; }

    [Description("Whether to keep WARC files.")]
    public bool? Archive { get; init; }

    public bool? Screenshots { get; init; }

    public bool? Scripts { get; init; }

    [Description("JavaScript to run in each page once it has settled. It switches scripts on.")]
    public string? PageScript { get; init; }

    public string[]? OnlyHosts { get; init; }

    [Description("Any other setting below actorstack.crawl, such as {\"crawl.limits.depth\": [\"50\"]}.")]
    public Dictionary<string, string[]>? Settings { get; init; }

    [Description("What the job starts with. The API never gives it out.")]
    public SessionRequest? Session { get; init; }
}

internal sealed record SeedsRequest(string[] Seeds);

internal sealed record ExclusionsRequest([property: Description("Regular expressions.")] string[] Patterns);
