namespace ActorStack.Crawler.Results;

/// <summary>Something worth knowing about a page that did not stop it from loading, such as a violation of its own CSP.</summary>
public sealed record Finding
{
    internal Finding(string kind, string rule, string subject, string detail) =>
        (Kind, Rule, Subject, Detail) = (kind, rule, subject, detail);

    /// <summary>The family, such as <c>csp</c> or <c>csp-report-only</c>.</summary>
    public string Kind { get; }

    /// <summary>The directive or limit concerned.</summary>
    public string Rule { get; }

    /// <summary>What it concerns, usually a URL.</summary>
    public string Subject { get; }

    /// <summary>A sentence.</summary>
    public string Detail { get; }
}
