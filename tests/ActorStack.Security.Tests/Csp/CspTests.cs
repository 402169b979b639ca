using System.Security.Cryptography;
using System.Text;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using static ActorStack.Security.Loads.ContentPolicyType;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Csp;

// How sources match URLs is checked against a browser in the conformance tests.
public sealed class CspTests
{
    private const string Code = "alert('é')";

    private static readonly string Hash = "sha384-" + Convert.ToBase64String(SHA384.HashData(Encoding.UTF8.GetBytes(Code)));

    [Theory]
    [InlineData(Worker, "worker-src child-src script-src default-src")]
    [InlineData(Subdocument, "frame-src child-src default-src")]
    [InlineData(Script, "script-src-elem script-src default-src")]
    [InlineData(Stylesheet, "style-src-elem style-src default-src")]
    [InlineData(Font, "font-src default-src")]
    [InlineData(Media, "media-src default-src")]
    [InlineData(ContentPolicyType.Object, "object-src default-src")]
    [InlineData(WebManifest, "manifest-src default-src")]
    [InlineData(Fetch, "connect-src default-src")]
    [InlineData(Ping, "connect-src default-src")]
    public void The_first_directive_of_a_types_fallback_list_decides_alone(ContentPolicyType type, string fallbacks)
    {
        var names = fallbacks.Split(' ');
        for (var i = 0; i < names.Length; i++)
        {
            string RuleWith(string own, string later) =>
                With(string.Concat(names[(i + 1)..].Select(name => $"{name} {later};")) + $"{names[i]} {own}").Loads(type)
                    .RuleFor("https://a.test/x");
            Assert.Equal((null, Rules.Csp), (RuleWith("'self'", "'none'"), RuleWith("'none'", "'self'")));
        }
    }

    [Theory]
    [InlineData("default-src *", InlineKind.Script, false)]
    [InlineData("img-src 'none'", InlineKind.Script, true)]
    [InlineData("script-src 'UNSAFE-INLINE'", InlineKind.ScriptUrl, true)]
    [InlineData("script-src 'nonce-abc'", InlineKind.Script, true)]
    [InlineData("script-src 'nonce-abc'", InlineKind.ScriptAttribute, false)]
    [InlineData("script-src 'unsafe-inline' 'nonce-ABC'", InlineKind.Script, false)]
    [InlineData("default-src 'unsafe-inline' 'strict-dynamic'", InlineKind.Script, false)]
    [InlineData("default-src 'unsafe-inline' 'strict-dynamic'", InlineKind.Style, true)]
    [InlineData("style-src 'HASH'", InlineKind.Style, true)]
    [InlineData("style-src 'HASH'", InlineKind.StyleAttribute, false)]
    [InlineData("style-src 'HASH' 'unsafe-hashes'", InlineKind.StyleAttribute, true)]
    [InlineData("style-src 'none'; style-src-attr 'unsafe-inline'", InlineKind.StyleAttribute, true)]
    public void Inline_content_needs_a_keyword_a_nonce_or_a_hash(string policy, InlineKind kind, bool allowed) =>
        Assert.Equal(allowed, With(policy.Replace("HASH", Hash)).CheckInline(kind, Code, "abc") is null);

    [Fact]
    public void Strict_dynamic_trusts_nonces_hashes_and_the_scripts_that_scripts_create()
    {
        var load = With($"script-src 'strict-dynamic' 'nonce-abc' '{Hash}' 'self'").Loads(Script);
        Assert.Equal(Rules.Csp, load.RuleFor("https://a.test/s"));
        Assert.Equal(Rules.Csp, (load with { Integrity = $"{Hash} sha256-AAAA" }).RuleFor("https://b.test/s"));
        Assert.All([load with { Nonce = "abc" }, load with { Integrity = Hash }, load with { IsParserInserted = false }],
            trusted => Assert.Null(trusted.RuleFor("https://b.test/s")));
    }

    [Theory]
    [InlineData("default-src 'none'; img-src 'self'", null)]
    [InlineData("connect-src 'none'", null)]
    [InlineData("default-src 'none'; img-src b.test; base-uri 'self'", Rules.Csp)]
    public void A_load_of_unknown_purpose_needs_any_one_fetch_directive(string policy, string? rule) =>
        Assert.Equal(rule, With(policy).Loads(Other).RuleFor("https://a.test/x"));

    [Fact]
    public void Eval_base_and_forms_have_their_own_directives()
    {
        Assert.NotNull(With("default-src *; script-src-elem 'unsafe-eval'").CheckEval(Code));
        Assert.Null(With("script-src 'unsafe-eval'").CheckEval(Code));
        Assert.Null(With("default-src 'none'").CheckBase(Url("https://b.test/")));
        Assert.NotNull(With("base-uri 'self'").CheckBase(Url("https://b.test/")));

        var link = LoadInfo.ForNavigation(With("default-src 'none'; form-action 'self'"));
        Assert.Null(link.RuleFor("https://b.test/"));
        Assert.Equal(
            Rules.Csp, (link with { IsFormSubmission = true }).Through("https://a.test/post", "https://b.test/").BlockingReason.Rule);
    }

    [Fact]
    public void A_violation_names_the_rule_and_hides_secrets_and_where_a_redirect_led()
    {
        List<CspViolation> seen = [];
        var page = Page("https://u:p@a.test/page#part",
            "Content-Security-Policy: default-src 'self' 'report-sample'; report-uri /r") with
        { OnViolation = seen.Add };
        var refusal = page.Loads(Image).Through("https://a.test/go", "https://b.test/private").BlockingReason;
        page.CheckInline(InlineKind.Script, new string('x', 99), line: 7);
        Assert.Equal(
            "The policy of https://a.test/page does not allow https://a.test/go (img-src): \"default-src 'self' 'report-sample'\".",
            refusal.Reason);
        Assert.Equal(["https://a.test/r"], seen[0].ReportUris);
        Assert.Equal(("inline", "script-src-elem", 40, 7), (seen[1].BlockedUrl, seen[1].Directive, seen[1].Sample.Length, seen[1].Line));
    }

    [Fact]
    public void A_meta_policy_adds_to_the_headers_and_cannot_sandbox_or_report()
    {
        var page = With("img-src 'self' b.test").WithMetaPolicy("img-src 'self' c.test; sandbox; report-uri /r");
        Assert.Equal([null, Rules.Csp, Rules.Csp], "abc".Select(name => page.Loads(Image).RuleFor($"https://{name}.test/")));
        Assert.Empty(Assert.Single(Checks.Check(Url("https://b.test/"), page.Loads(Image)).Violations).ReportUris);
        Assert.Equal(SandboxFlags.None, page.Csp.Sandbox);
        Assert.Null((page with { Csp = page.Csp.RemoveAt(1) }).Loads(Image).RuleFor("https://b.test/"));
        Assert.Throws<ArgumentOutOfRangeException>(() => page.Csp.RemoveAt(2));
    }

    [Fact]
    public void A_document_without_a_server_keeps_its_creators_policy()
    {
        var frame = With("img-src 'self'").Frame("about:srcdoc");
        Assert.Equal((null, Rules.Csp), (frame.Loads(Image).RuleFor("https://a.test/i"), frame.Loads(Image).RuleFor("https://b.test/i")));
        Assert.Null(With("img-src 'self'").Frame("https://c.test/").Loads(Image).RuleFor("https://b.test/i"));
    }

    [Fact]
    public void A_page_over_the_limits_may_load_nothing()
    {
        var many = Enumerable.Range(0, 1000).Aggregate(Page("https://a.test/"), (page, i) => page.WithMetaPolicy($"font-src f{i}.test"));
        Assert.Equal(CspList.MaxPolicies + 1, many.Csp.Policies.Length);
        Assert.All([many, With("font-src " + new string('a', CspList.MaxTotalChars))], page =>
            Assert.Equal(Rules.Csp, page.Loads(Image).RuleFor("https://a.test/")));
    }

    [Fact]
    public void Two_policies_allow_exactly_what_each_allows_alone()
    {
        string[] sources = ["'self'", "'none'", "*", "https:", "b.test", "*.b.test", "b.test:*", "b.test/x/", "data:", "'bad", ""];
        string[] urls = ["https://a.test/", "https://b.test/x/y", "https://w.b.test/", "https://b.test:1/", "data:,x"];
        var random = new Random(3);
        string Policy() =>
            string.Join(' ', [.. random.GetItems(["img-src", "default-src", "font-src"], 1), .. random.GetItems(sources, random.Next(4))]);
        static bool Allows(string policy, string url) => With(policy).Loads(Image).RuleFor(url) is null;

        foreach (var (a, b, url) in random.GetItems(urls, 2000).Select(url => (Policy(), Policy(), url)))
        {
            Assert.True(Allows($"{a}, {b}", url) == (Allows(a, url) && Allows(b, url)), $"{a}, {b}: {url}");
        }
    }

    [Fact]
    public void A_damaged_policy_never_throws()
    {
        var valid = $"script-src 'nonce-a+/=' '{Hash}' https://*.b.test:8443/a%20b/ ws: 'self' 'report-sample'; " +
            "base-uri *:*; report-uri /r //c, sandbox allow-scripts";
        Assert.Equal(0, Damage.Survives<FormatException>(Encoding.ASCII.GetBytes(valid), bytes =>
        {
            var page = With(Encoding.Latin1.GetString(bytes));
            Checks.CheckLink(page, Url("https://w.b.test:8443/a%20b/%ff"), Script, "", Encoding.Latin1.GetString(bytes));
            page.CheckInline(InlineKind.Script, Code);
            page.CheckBase(Url("about:blank"));
        }, 3000));
    }

    private static DocumentContext With(string policy) => Page("https://a.test/", $"Content-Security-Policy: {policy}");
}
