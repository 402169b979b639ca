using ActorStack.Core.Text;
using ActorStack.Security.Csp;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>What the checks made of one hop of a load.</summary>
/// <param name="LoadInfo">The load info to go on with.</param>
/// <param name="UpgradedUrl">Where to go instead, by an internal redirect whose hop is checked in its turn.</param>
/// <param name="Violations">What CSP had against it, report-only policies included.</param>
internal readonly record struct LoadDecision(LoadInfo LoadInfo, WebUrl? UpgradedUrl, IReadOnlyList<CspViolation> Violations)
{
    public Refusal? Refusal => LoadInfo.BlockingReason;

    /// <summary>What is worth telling in the story of the load, short of a refusal.</summary>
    public IEnumerable<string> Notes => Violations
        .Where(violation => violation.IsReportOnly)
        .Select(violation => $"a report-only policy objects: {violation.Rule}")
        .Concat(UpgradedUrl is null ? [] : [$"upgraded to HTTPS by rule {Codes.Of(LoadInfo.Upgrade)}"]);

    public LoadDecision Refuse(Refusal? refusal) =>
        refusal is null ? this : this with { LoadInfo = LoadInfo with { BlockingReason = refusal } };
}

/// <summary>Whether a document may load a link that was found in it.</summary>
/// <param name="Url">The URL to load, which may have been upgraded to HTTPS.</param>
/// <param name="Refusal">Why this document may not load it. Another document may.</param>
/// <param name="Violations">What CSP had against it, report-only policies included.</param>
internal readonly record struct LinkDecision(WebUrl Url, Refusal? Refusal, IReadOnlyList<CspViolation> Violations);
