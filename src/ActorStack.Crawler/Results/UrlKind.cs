namespace ActorStack.Crawler.Results;

/// <summary>What a URL was wanted as. The target of a redirect keeps the kind of its source.</summary>
public enum UrlKind
{
    /// <summary>A starting point.</summary>
    Seed,

    /// <summary>The target of a link, a refresh or a sitemap entry.</summary>
    Page,

    /// <summary>A document inside a page.</summary>
    Frame,

    /// <summary>An image.</summary>
    Image,

    /// <summary>A style sheet.</summary>
    StyleSheet,

    /// <summary>A script.</summary>
    Script,

    /// <summary>A font.</summary>
    Font,

    /// <summary>Audio, video or a text track.</summary>
    Media,

    /// <summary>Anything else that a page needs, such as a manifest or an embedded object.</summary>
    Other,

    /// <summary>A sitemap or an index of sitemaps.</summary>
    Sitemap,

    /// <summary>A robots.txt that was read for its rules.</summary>
    Robots,
}
