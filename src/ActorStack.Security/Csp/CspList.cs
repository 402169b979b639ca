using System.Collections.Immutable;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Csp;

/// <summary>The policies of one document. Each is checked by itself, so adding one can only take away. It is immutable.</summary>
public sealed class CspList
{
    /// <summary>The most policies that a document can have. Beyond this or <see cref="MaxTotalChars"/>, it may load nothing.</summary>
    internal const int MaxPolicies = 64;

    internal const int MaxTotalChars = 256 << 10;

    private const int SampleChars = 40;

    // To drop the excess instead would let a page that can inject policies push the real one out.
    private static readonly CspPolicy Overflow = new("default-src 'none'; base-uri 'none'; form-action 'none'", null, isReportOnly: false);

    private CspList(ImmutableArray<CspPolicy> policies)
    {
        Policies = policies;
        foreach (var policy in policies)
        {
            UpgradesInsecureRequests |= policy.Enforced("upgrade-insecure-requests") is not null;
            BlocksAllMixedContent |= policy.Enforced("block-all-mixed-content") is not null;
            HasFrameAncestors |= policy.Enforced("frame-ancestors") is not null;
            Sandbox |= policy.Enforced("sandbox") is { } sandbox
                ? SandboxTokens.Parse(string.Join(' ', sandbox.Values))
                : SandboxFlags.None;
        }
    }

    /// <summary>No policy.</summary>
    public static CspList Empty { get; } = new([]);

    /// <summary>The policies, in the order that they were given.</summary>
    public ImmutableArray<CspPolicy> Policies { get; }

    internal bool UpgradesInsecureRequests { get; }

    internal bool BlocksAllMixedContent { get; }

    internal bool HasFrameAncestors { get; }

    internal SandboxFlags Sandbox { get; }

    /// <summary>The policies of a response from <paramref name="url"/>, enforced and report-only.</summary>
    public static CspList FromHeaders(HeaderLookup headers, WebUrl url) => Empty
        .AddHeader(headers, "Content-Security-Policy", url, isReportOnly: false)
        .AddHeader(headers, "Content-Security-Policy-Report-Only", url, isReportOnly: true);

    /// <summary>This list with one more policy. One that it already has adds nothing.</summary>
    public CspList Add(CspPolicy policy)
    {
        if (Policies.Any(known => known == Overflow || (known.Text == policy.Text && known.IsReportOnly == policy.IsReportOnly)))
        {
            return this;
        }

        var fits = Policies.Length < MaxPolicies && Policies.Sum(known => known.Text.Length) + policy.Text.Length <= MaxTotalChars;
        return fits ? new CspList(Policies.Add(policy)) : policy.IsReportOnly ? this : new CspList(Policies.Add(Overflow));
    }

    /// <summary>This list without the policy at <paramref name="index"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such policy.</exception>
    public CspList RemoveAt(int index) => new(Policies.RemoveAt(index));

    /// <summary>The violations of the enforced policies, or of the report-only ones: an upgrade comes between the two.</summary>
    internal IReadOnlyList<CspViolation> CheckLoad(WebUrl document, WebUrl url, LoadInfo load, bool reportOnly)
    {
        List<CspViolation>? found = null;
        void Check(string[]? names)
        {
            foreach (var policy in names is null ? [] : Policies)
            {
                if (policy.IsReportOnly == reportOnly && policy.FindObjection(names!, url, load) is { } sources)
                {
                    // The page must not learn where a redirect led.
                    var named = load.RedirectChain.IsEmpty ? url : load.RedirectChain[0];
                    (found ??= []).Add(policy.Violation(document, named.ForReport(), names![0], sources));
                }
            }
        }

        Check(url.Scheme == "about" ? null : Directives.For(load.Type));
        Check(load.IsFormSubmission ? Directives.FormAction : null);
        return found ?? (IReadOnlyList<CspViolation>)[];
    }

    internal IReadOnlyList<CspViolation> CheckInline(WebUrl document, InlineKind kind, string content, string? nonce, int line) =>
        Check(document, Directives.For(kind), "inline", (sources, _) => sources.AllowsInline(kind, content, nonce), content, line);

    internal IReadOnlyList<CspViolation> CheckEval(WebUrl document, string code) =>
        Check(document, Directives.Eval, "eval", (sources, _) => sources.AllowsEval, code);

    internal IReadOnlyList<CspViolation> CheckBase(WebUrl document, WebUrl url) =>
        Check(document, Directives.BaseUri, url.ForReport(), (sources, self) => sources.AllowsUrl(url, self));

    /// <summary>
    /// Whether every document from <paramref name="parent"/> up may frame <paramref name="document"/>. Only origins count.
    /// </summary>
    internal IReadOnlyList<CspViolation> CheckAncestors(WebUrl document, DocumentContext parent) =>
        Check(document, Directives.FrameAncestors, document.ForReport(), (sources, self) => parent.AndAncestors().All(ancestor =>
            WebUrl.TryParse(ancestor.Principal.Origin) is { } origin && sources.AllowsUrl(origin, self)));

    private List<CspViolation> Check(
        WebUrl document, string[] names, string blocked, Func<SourceList, WebUrl?, bool> allows, string sample = "", int line = 0)
    {
        List<CspViolation> found = [];
        foreach (var policy in Policies)
        {
            if (policy.Find(names) is { } sources && !allows(sources, policy.Self))
            {
                found.Add(policy.Violation(document, blocked, names[0], sources) with
                {
                    Sample = sources.WantsSample ? sample[..Math.Min(sample.Length, SampleChars)] : "",
                    Line = line,
                });
            }
        }

        return found;
    }

    private CspList AddHeader(HeaderLookup headers, string name, WebUrl url, bool isReportOnly) =>
        headers(name) is not { } value ? this : AsciiText.Items(value).Aggregate(
            this, (list, text) => list.Add(new CspPolicy(text, url, isReportOnly, reportingEndpoints: headers("Reporting-Endpoints"))));
}
