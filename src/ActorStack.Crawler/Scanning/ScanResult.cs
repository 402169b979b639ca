namespace ActorStack.Crawler.Scanning;

/// <summary>What <see cref="LinkScanner"/> found in one body.</summary>
/// <param name="Links">Each URL once, in document order. One that is both a hyperlink and a requisite has the requisite's kind.</param>
/// <param name="Title">The document's title with white space collapsed, or null.</param>
/// <param name="Robots">What its robots meta elements ask of this crawler.</param>
/// <param name="LinksTruncated">Whether a limit was reached, so that some links are missing.</param>
/// <param name="MetaPolicies">The content security policies of its meta elements.</param>
/// <param name="MetaReferrer">The content of its last referrer meta element, or null.</param>
internal sealed record ScanResult(
    IReadOnlyList<FoundLink> Links,
    string? Title,
    RobotsDirectives Robots,
    bool LinksTruncated,
    IReadOnlyList<string> MetaPolicies,
    string? MetaReferrer);
