namespace ActorStack.Crawler.Results;

/// <summary>Something worth knowing about a page that did not stop it from loading, such as a violation of its own CSP.</summary>
/// <param name="Kind">The family, such as <c>csp</c> or <c>csp-report-only</c>.</param>
/// <param name="Rule">The directive or limit concerned.</param>
/// <param name="Subject">What it concerns, usually a URL.</param>
/// <param name="Detail">A sentence.</param>
public sealed record Finding(string Kind, string Rule, string Subject, string Detail);
