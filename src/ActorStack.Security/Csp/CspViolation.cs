using System.Text.Json.Serialization;

namespace ActorStack.Security.Csp;

/// <summary>Something that a Content Security Policy does not allow. It is a plain value, fit to be stored.</summary>
public sealed record CspViolation
{
    [JsonConstructor]
    internal CspViolation(string documentUrl, string blockedUrl, string directive, string rule, string policy, bool isReportOnly) =>
        (DocumentUrl, BlockedUrl, Directive, Rule, Policy, IsReportOnly) =
        (documentUrl, blockedUrl, directive, rule, policy, isReportOnly);

    /// <summary>The document whose policy it is, without credentials or fragment.</summary>
    public string DocumentUrl { get; }

    /// <summary>The URL as the document named it, before any redirect; or <c>inline</c> or <c>eval</c>.</summary>
    public string BlockedUrl { get; }

    /// <summary>The directive for this kind of load, such as <c>img-src</c>, even if <c>default-src</c> stood in for it.</summary>
    public string Directive { get; }

    /// <summary>The directive that decided, as the policy spells it, cut to 300 characters.</summary>
    public string Rule { get; }

    /// <summary>The whole policy.</summary>
    public string Policy { get; }

    /// <summary>Whether the policy only reports, so that nothing was refused.</summary>
    public bool IsReportOnly { get; }

    /// <summary>The first 40 characters of inline content, if the policy has <c>'report-sample'</c>.</summary>
    [JsonInclude]
    public string Sample { get; internal init; } = "";

    /// <summary>The line of inline content, or 0.</summary>
    [JsonInclude]
    public int Line { get; internal init; }

    /// <summary>Where the policy wants reports, by <c>report-uri</c>.</summary>
    [JsonInclude]
    public IReadOnlyList<string> ReportUris { get; internal init; } = [];

    /// <summary>Where the policy wants reports, by <c>report-to</c> and the <c>Reporting-Endpoints</c> header. It comes first.</summary>
    [JsonInclude]
    public string? ReportEndpoint { get; internal init; }

    internal Refusal ToRefusal() => new(
        Rules.Csp,
        $"The policy of {AsciiText.Cut(DocumentUrl, 200)} does not allow {AsciiText.Cut(BlockedUrl, 200)} ({Directive}): \"{Rule}\".");
}
