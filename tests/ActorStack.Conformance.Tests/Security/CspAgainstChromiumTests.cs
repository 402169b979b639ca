using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using ActorStack.Core.Configuration;
using ActorStack.Security;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Security;

/// <summary>
/// Chromium loads every page of <see cref="CspCases"/>, with each name mapped to two loopback servers that note what is asked for.
/// ActorStack must ask for the same, by the same scheme.
/// </summary>
public sealed class CspAgainstChromiumTests
{
    private const string Blocked = "blocked";

    private static readonly CspPage[] Pages = [.. CspCases.Pages];
    private static readonly DocumentRules Checks =
        new(new SecurityManager(_ => ProtocolFlags.LoadableByAnyone), new SecuritySettings(StackSettings.Default));

    private static readonly string[] KnownDifferences =
    [
        // In these three, Chromium departs from CSP Level 3, which ActorStack follows.
        "[img-src ws:] Image",
        "[img-src http://cdn.test:8443] Image https://cdn.test:8443/x",
        "[img-src cdn.test/js%2Fa.js] Image http://cdn.test/js/",

        // Chromium's preload scanner fetches a script that the sandbox then does not run.
        "[sandbox] Script",
    ];

    private readonly ConcurrentDictionary<string, string> _loaded = new();

    [Fact]
    public async Task Chromium_loads_what_actorstack_loads()
    {
        await RunChromiumAsync(Require.Program("chromium", "chromium"));
        var pairs = Pages.Index()
            .SelectMany(
                page => page.Item.Probes.Index().Select(probe => (Page: page.Item, Probe: probe.Item, Id: $"{page.Index}-{probe.Index}")))
            .Select(
                pair => (pair.Page, pair.Probe, Ours: Decide(pair.Page, pair.Probe), Theirs: _loaded.GetValueOrDefault(pair.Id, Blocked)))
            .ToList();
        var differences = pairs.Where(pair => pair.Ours != pair.Theirs)
            .Select(
                pair => $"{pair.Page.Origin} [{pair.Page.Policy}] {pair.Probe.Type} {pair.Probe.Url ?? "inline"}: Chromium {pair.Theirs}")
            .ToList();
        var blocked = pairs.Count(pair => pair.Theirs == Blocked);
        TestContext.Current.TestOutputHelper.WriteLine($"{differences.Count} of {pairs.Count} pairs differ; Chromium blocked {blocked}.");
        differences.RemoveAll(difference => KnownDifferences.Any(difference.Contains));
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    private static string Decide(CspPage page, CspProbe probe)
    {
        var (header, policy) = Delivery(page);
        var document = DocumentContext.ForResponse(WebUrl.Parse(page.Origin), name => name == header ? policy : null);
        document = header is null ? document.WithMetaPolicy(policy) : document;
        if (probe.Url is null)
        {
            var (kind, text) = probe.Type == ContentPolicyType.Script
                ? (InlineKind.Script, CspCases.InlineScript)
                : (InlineKind.Style, CspCases.InlineStyle);
            return document.CheckInline(kind, text, probe.Nonce) is null ? document.Url.Scheme : Blocked;
        }

        var first = Checks.CheckLink(document, WebUrl.Parse(probe.Via ?? probe.Url), probe.Type, probe.Nonce, null);
        var (url, redirected) = (WebUrl.Parse(probe.Url), LoadInfo.ForSubresource(document, probe.Type).AfterRedirect(first.Url));
        return first.Refusal is not null ? Blocked : probe.Via is null ? first.Url.Scheme : Checks.Check(url, redirected)
            .Refusal is null ? url.Scheme : Blocked;
    }

    private static (string Header, string Policy) Delivery(CspPage page) => page.Policy.Split(' ', 2) switch
    {
        ["meta", var policy] => (null, policy),
        ["report", var policy] => ("Content-Security-Policy-Report-Only", policy),
        _ => ("Content-Security-Policy", page.Policy),
    };

    private static string Markup(CspProbe probe, string id)
    {
        var (url, nonce) =
            (probe.Via is null ? $"{probe.Url}?{id}" : $"{probe.Via}?{probe.Url}?{id}", probe.Nonce is null ? "" : $" nonce={probe.Nonce}");
        return probe.Type switch
        {
            ContentPolicyType.Script when probe.Url is null => $"<script id={id}{nonce}>{CspCases.InlineScript}</script>",
            ContentPolicyType.Stylesheet when probe.Url is null => $"<style{nonce}>{CspCases.InlineStyle}</style>",
            ContentPolicyType.Script => $"<script src='{url}'{nonce}></script>",
            ContentPolicyType.Stylesheet => $"<link rel=stylesheet href='{url}'{nonce}>",
            ContentPolicyType.Subdocument => $"<iframe src='{url}'></iframe>",
            _ => $"<img src='{url}'>",
        };
    }

    private static Reply ServePage(int index)
    {
        var (header, policy) = Delivery(Pages[index]);
        var reply = Reply.Html(
            $"<!doctype html>{(header is null ? $"<meta http-equiv=Content-Security-Policy content=\"{policy}\">" : "")}" +
            string.Concat(Pages[index].Probes.Select((probe, number) => Markup(probe, $"{index}-{number}"))));
        return header is null ? reply : reply.WithHeader(header, policy);
    }

    private Reply Serve(string scheme, FakeRequest request)
    {
        var (path, query) = request.Target.Split('?', 2) is [var before, var after] ? (before, after) : (request.Target, "");
        switch (path.Split('/'))
        {
            case ["", "all"]:
                return Reply.Html(
                    string.Concat(Pages.Select((page, index) => $"<iframe width=8 height=8 src={page.Origin}/page/{index}/></iframe>")));
            case ["", "page", var index, ""]:
                return ServePage(int.Parse(index, CultureInfo.InvariantCulture));
            case ["", "page", var index, "inline-style"]:
                var probes = Pages[int.Parse(index, CultureInfo.InvariantCulture)].Probes;
                query = $"{index}-{Array.FindIndex(probes, probe => probe is { Type: ContentPolicyType.Stylesheet, Url: null })}";
                break;
            case ["", "redirect"]:
                return Reply.Redirect(query);
        }

        _loaded[query] = scheme;
        return Reply.Status(204);
    }

    private async Task RunChromiumAsync(string chromium)
    {
        using var profile = new TempFolder();
        await using var http = new FakeWeb().Otherwise(request => Serve("http", request));
        await using var https = new FakeWeb(TestCa.SelfSigned()).Otherwise(request => Serve("https", request));
        string[] arguments =
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-site-isolation-trials",
            "--no-proxy-server",
            "--ignore-certificate-errors", $"--user-data-dir={profile.Path}", "--dump-dom",
            $"--host-resolver-rules=MAP *:443 {https.EndPoint}, MAP *:8443 {https.EndPoint}, MAP * {http.EndPoint}",
            http.Url("/all"),
        ];
        using var process =
            Process.Start(new ProcessStartInfo(chromium, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        try
        {
            var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(TimeSpan.FromMinutes(8));
            Assert.True(output[0].Contains("<iframe", StringComparison.Ordinal), output[1]);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
