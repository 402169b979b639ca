using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>A link that a page, a style sheet or a header holds.</summary>
public readonly record struct FoundLink
{
    internal FoundLink(WebUrl url, LinkKind kind, bool noFollow = false, string? nonce = null) =>
        (Url, Kind, NoFollow, Nonce) = (url, kind, noFollow, nonce);

    /// <summary>The resolved URL, without fragment.</summary>
    public WebUrl Url { get; }

    /// <summary>What it is for.</summary>
    public LinkKind Kind { get; internal init; }

    /// <summary>Whether it is marked <c>rel="nofollow"</c>.</summary>
    public bool NoFollow { get; }

    /// <summary>The element's nonce, for the content security policy.</summary>
    internal string? Nonce { get; }

    /// <summary>The element's integrity metadata, which a content security policy may allow by hash.</summary>
    internal string? Integrity { get; init; }

    /// <summary>How many of <see cref="ScanResult.MetaPolicies"/> come before the link. Only those bind it.</summary>
    internal int PoliciesBefore { get; init; }
}
