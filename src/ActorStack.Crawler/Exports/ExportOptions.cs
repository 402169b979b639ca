namespace ActorStack.Crawler.Exports;

/// <summary>What an export adds or leaves out.</summary>
internal sealed record ExportOptions
{
    /// <summary>JSON Lines and WACZ: each page's main text.</summary>
    public bool Text { get; init; }

    /// <summary>JSON Lines: the URLs that each page links to or embeds.</summary>
    public bool Links { get; init; }

    /// <summary>WACZ of a recrawl: leave out the earlier crawl's records, without which it does not replay.</summary>
    public bool OnlyNew { get; init; }
}
