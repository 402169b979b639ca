namespace ActorStack.Security.Csp;

/// <summary>Something that a Content Security Policy does not allow. It is a plain value, fit to be stored.</summary>
/// <param name="DocumentUrl">The document whose policy it is, without credentials or fragment.</param>
/// <param name="BlockedUrl">The URL as the document named it, before any redirect; or <c>inline</c> or <c>eval</c>.</param>
/// <param name="Directive">The directive for this kind of load, such as <c>img-src</c>, even if <c>default-src</c> stood in for it.</param>
/// <param name="Rule">The directive that decided, as the policy spells it, cut to 300 characters.</param>
/// <param name="Policy">The whole policy.</param>
/// <param name="IsReportOnly">Whether the policy only reports, so that nothing was refused.</param>
public sealed record CspViolation(string DocumentUrl, string BlockedUrl, string Directive, string Rule, string Policy, bool IsReportOnly)
{
    /// <summary>The first 40 characters of inline content, if the policy has <c>'report-sample'</c>.</summary>
    public string Sample { get; init; } = "";

    /// <summary>The line of inline content, or 0.</summary>
    public int Line { get; init; }

    /// <summary>Where the policy wants reports, by <c>report-uri</c>.</summary>
    public IReadOnlyList<string> ReportUris { get; init; } = [];

    /// <summary>Where the policy wants reports, by <c>report-to</c> and the <c>Reporting-Endpoints</c> header. It comes first.</summary>
    public string? ReportEndpoint { get; init; }

    internal Refusal ToRefusal() => new(
        Rules.Csp,
        $"The policy of {AsciiText.Cut(DocumentUrl, 200)} does not allow {AsciiText.Cut(BlockedUrl, 200)} ({Directive}): \"{Rule}\".");
}
