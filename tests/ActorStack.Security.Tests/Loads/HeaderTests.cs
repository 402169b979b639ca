using System.Text;
using ActorStack.Security.Cors;
using ActorStack.Security.Loads;
using static ActorStack.Security.Loads.ContentPolicyType;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Loads;

public sealed class HeaderTests
{
    private const string Whole = "https://a.test/page?q";
    private const string Origin = "https://a.test/";

    [Theory]
    [InlineData("", Whole, Origin, null)]
    [InlineData("no-referrer", null, null, null)]
    [InlineData("no-referrer-when-downgrade", Whole, Whole, null)]
    [InlineData("same-origin", Whole, null, null)]
    [InlineData("origin", Origin, Origin, Origin)]
    [InlineData("strict-origin", Origin, Origin, null)]
    [InlineData("origin-when-cross-origin", Whole, Origin, Origin)]
    [InlineData("no-referrer, Unsafe-Url, from-the-future", Whole, Whole, Whole)]
    public void The_referrer_policy_decides_what_each_target_learns(
        string policy, string? sameOrigin, string? crossOrigin, string? downgrade)
    {
        var load = LoadInfo.ForNavigation(Page("https://user:secret@a.test/page?q#part", $"Referrer-Policy: {policy}"));
        Assert.Equal([sameOrigin, crossOrigin, downgrade], new[] { "https://a.test/", "https://b.test/", "http://a.test/" }.Select(
            url => Sent(load, url)("Referer")));
    }

    [Fact]
    public void A_referrer_is_never_a_file_and_never_grows_over_a_redirect()
    {
        var load = Page(Whole).Loads(Image);
        Assert.Null(Sent(Page("file:///a").WithMetaReferrer("always").Loads(Image), Origin)("Referer"));
        Assert.Null(Sent(Page(Whole).WithMetaReferrer(" NEVER ").Loads(Image), Origin)("Referer"));
        Assert.Equal(Origin, Sent(Page(Whole + new string('x', 5000)).Loads(Image), Origin)("Referer"));
        Assert.Equal(Origin, Sent(load.AfterRedirect(Url("https://b.test/"), false, "unsafe-url"), Origin)("Referer"));
        Assert.Null(Sent(load.AfterRedirect(Url(Origin), false, "no-referrer"), Origin)("Referer"));
    }

    [Theory]
    [InlineData("same-origin", "https://www.example.com/a")]
    [InlineData("same-site", "https://img.example.com/")]
    [InlineData("same-site", "https://img.example.com/", "https://www.example.com/")]
    [InlineData("cross-site", "https://b.test/", "https://www.example.com/")]
    [InlineData(null, "http://www.example.com/")]
    public void Sec_fetch_site_speaks_for_the_whole_chain_and_only_to_secure_urls(string? expected, params string[] hops) =>
        Assert.Equal(expected, Sent(LoadInfo.ForNavigation(Page("https://www.example.com/")).Through(hops), hops[^1])("Sec-Fetch-Site"));

    [Fact]
    public void The_origin_goes_with_cors_and_unsafe_methods_until_a_third_origin_redirects()
    {
        var page = Page(Whole);
        Assert.Null(Sent(page.Loads(Fetch).Through(Origin), Origin)("Origin"));
        Assert.Equal("https://a.test", Sent(page.Loads(Fetch).Through(Origin, "https://b.test/"), "https://b.test/")("Origin"));
        Assert.Equal("null", Sent(page.Loads(Fetch).Through("https://b.test/", "https://c.test/"), "https://c.test/")("Origin"));
        Assert.Equal("https://a.test", Sent(LoadInfo.ForNavigation(page), "https://b.test/", "POST")("Origin"));
        Assert.Equal("null", Sent(LoadInfo.ForNavigation(page), "http://b.test/", "POST")("Origin"));
        Assert.Null(Sent(LoadInfo.ForOperator(), Origin, "POST")("Origin"));
    }

    [Theory]
    [InlineData(Font, null, "Access-Control-Allow-Origin: *")]
    [InlineData(Font, null, "Access-Control-Allow-Origin: https://www.example.com")]
    [InlineData(Font, Rules.Cors, "Access-Control-Allow-Origin: https://www.example.com/")]
    [InlineData(Font, Rules.Cors, "Access-Control-Allow-Origin: *", "Access-Control-Allow-Origin: *")]
    [InlineData(Font, Rules.Cors)]
    [InlineData(Image, null, "Cross-Origin-Resource-Policy: same-site")]
    [InlineData(Image, Rules.ResourcePolicy, "Cross-Origin-Resource-Policy: same-origin")]
    [InlineData(Subdocument, Rules.FrameOptions, "X-Frame-Options: DENY")]
    [InlineData(Subdocument, Rules.FrameOptions, "X-Frame-Options: sameorigin")]
    [InlineData(Subdocument, Rules.FrameOptions, "X-Frame-Options: allowall, other")]
    [InlineData(Subdocument, null, "X-Frame-Options: allow-from https://b.test")]
    [InlineData(Subdocument, null, "X-Frame-Options: deny", "Content-Security-Policy: frame-ancestors *.example.com")]
    [InlineData(Subdocument, Rules.Csp, "Content-Security-Policy: frame-ancestors 'self'")]
    [InlineData(Subdocument, null, "Content-Security-Policy: default-src 'none'")]
    [InlineData(Subdocument, null, "Content-Security-Policy-Report-Only: frame-ancestors 'none'")]
    [InlineData(Script, null, "Content-Type: text/plain")]
    [InlineData(Script, Rules.MimeType, "Content-Type: image/png")]
    [InlineData(Script, Rules.MimeType, "Content-Type: text/plain", "X-Content-Type-Options: NoSniff")]
    [InlineData(Stylesheet, Rules.MimeType, "X-Content-Type-Options: nosniff")]
    [InlineData(Stylesheet, null, "Content-Type: text/css; charset=utf-8", "X-Content-Type-Options: nosniff")]
    public void A_response_can_keep_itself_from_a_document_but_not_from_the_archive(
        ContentPolicyType type, string? rule, params string[] headers)
    {
        var (page, url) = (Page("https://www.example.com/"), Url("https://cdn.example.com/x"));
        Assert.Equal(rule, ResponseRules.Check(url, page.Loads(type).Through(url.Href), false, Headers(headers), Given.Sites)?.Rule);
        Assert.Null(ResponseRules.Check(url, LoadInfo.ForLink(page.Url, type).Through(url.Href), false, Headers(headers), Given.Sites));
    }

    [Fact]
    public void Frame_ancestors_must_allow_every_ancestor()
    {
        var load = Page("https://top.test/").Frame("https://a.test/").Loads(Subdocument);
        string RuleFor(string header) => ResponseRules.Check(Url(Origin), load, false, Headers(header), Given.Sites)?.Rule;
        Assert.Equal(Rules.Csp, RuleFor("Content-Security-Policy: frame-ancestors 'self'"));
        Assert.Equal(Rules.FrameOptions, RuleFor("X-Frame-Options: sameorigin"));
        Assert.Null(RuleFor("Content-Security-Policy: frame-ancestors 'self' top.test"));
    }

    [Theory]
    [InlineData("Accept", "text/html, */*;q=0.1", true)]
    [InlineData("Accept", "a\"b", false)]
    [InlineData("Accept-Language", "de-CH, en;q=0.5", true)]
    [InlineData("Content-Type", "Text/Plain; charset=utf-8", true)]
    [InlineData("Content-Type", "application/json", false)]
    [InlineData("Range", "bytes=5-", true)]
    [InlineData("Range", "bytes=-5", false)]
    [InlineData("Authorization", "x", false)]
    public void Only_what_a_form_could_send_needs_no_preflight(string name, string value, bool safe) =>
        Assert.Equal(safe ? [] : [name.ToLowerInvariant()], CorsRules.UnsafeHeaderNames([(name, value)]));

    [Fact]
    public void Damaged_response_headers_never_throw()
    {
        const string Valid = """
            Referrer-Policy: origin, no-referrer
            X-Frame-Options: deny, x
            Content-Type: text/css;a="b"
            Access-Control-Max-Age: 99999999999
            Access-Control-Allow-Headers: a, *
            Content-Security-Policy: sandbox allow-forms; frame-ancestors a:1; report-to g
            Reporting-Endpoints: g="/r"
            """;
        Assert.Equal(0, Damage.Survives<FormatException>(Encoding.ASCII.GetBytes(Valid), bytes =>
        {
            var lines = Encoding.Latin1.GetString(bytes).Split('\n');
            var page = Page(Origin, lines);
            PreflightGrant.Read(Headers(lines), DateTimeOffset.UnixEpoch);
            ResponseRules.Check(page.Url, page.Loads(Subdocument), false, Headers(lines), Given.Sites);
            ResponseRules.Check(page.Url, page.Loads(Stylesheet), false, Headers(lines), Given.Sites);
        }));
    }

    private static HeaderLookup Sent(LoadInfo load, string url, string method = "GET") =>
        Headers([.. RequestMetadata.Headers(Url(url), method, load, Given.Sites).Select(header => $"{header.Name}: {header.Value}")]);
}
