using ActorStack.Net.Authentication;
using ActorStack.Net.Channels;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Authentication;

public sealed class DigestTests : NetTest
{
    private const string Nonce = "7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v";
    private const string Rfc7616 = $"realm=\"http-auth@example.org\", qop=\"auth, auth-int\", nonce=\"{Nonce}\", opaque=\"x\"";

    private string _nonce = "one";

    public DigestTests() => Web.Otherwise(request => request["Authorization"]?.Contains($"nonce=\"{_nonce}\"") == true
        ? Reply.Text($"in {request.Text}").WithHeader("Cache-Control", "max-age=100")
        : Reply.Text("out").WithStatus(401).WithHeader("WWW-Authenticate", $"Digest realm=\"r\", qop=auth, nonce=\"{_nonce}\""));

    private IEnumerable<string> Schemes => Web.Requests.Select(request => request["Authorization"]?.Split(' ')[0]);

    // The examples of RFC 7616, section 3.9.1.
    [Theory]
    [InlineData($"Digest {Rfc7616}", "8ca523f5e9506fed4657c9700eebdbec")]
    [InlineData($"Negotiate, Basic realm=\"a, Digest\", NTLM abc==, digest {Rfc7616},algorithm = md5", "8ca523f5e9506fed4657c9700eebdbec")]
    [InlineData(
        $"Digest {Rfc7616}, Digest algorithm=SHA-256, {Rfc7616}, Digest algorithm=SHA-512-256, {Rfc7616}",
        "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1")]
    public void The_strongest_known_challenge_is_answered(string header, string proof)
    {
        var answer = DigestChallenge.Choose([header]).Answer(
            new Credentials("Mufasa", "Circle of Life"), "GET", "/dir/index.html", [], "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");

        Assert.Contains($"response=\"{proof}\", opaque=\"x\", qop=auth, nc=00000001", answer);
    }

    [Fact]
    public void Any_header_is_read_without_an_exception()
    {
        string[] pieces = ["Digest", " ", ",", "=", "\"", "\\", "nonce", "qop", "auth", "algorithm", "MD5-sess", "\u00ff"];
        var random = new Random(1);

        var answers = Enumerable.Range(0, 5000).Select(n => (n % 2 == 0 ? "Digest nonce=" : "") + string.Concat(random.GetItems(pieces, 8)))
            .Select(header => DigestChallenge.Choose([header])?.Answer(new Credentials("a\"", ""), "GET", "/", [], "c")).OfType<string>();

        Assert.NotEmpty(answers);
        Assert.All(answers, answer => Assert.StartsWith("Digest username=\"a\\\"\"", answer));
    }

    [Fact]
    public async Task A_challenge_is_answered_once_and_then_in_advance_until_its_nonce_is_stale()
    {
        using var first = await Stack.FetchAsync(As("/a") with { Record = true });
        await TextAsync(As("/b"));
        await TextAsync(As("/b"));
        _nonce = "two";

        Assert.Equal("in form", await TextAsync(As("/c") with { Method = "POST", Body = "form"u8.ToArray() }));
        Assert.Equal(["Basic", "Digest", "Digest", "Digest", "Digest"], Schemes);
        Assert.Contains("nc=00000002", Web.Requests[2]["Authorization"]);
        Assert.Equal((200, 1), (first.Exchange.Response.Status, Web.Connections));
        Assert.DoesNotContain("Authorization", Latin1(first.Exchange.RequestHead));
    }

    [Fact]
    public async Task Wrong_credentials_and_loads_without_any_get_the_401()
    {
        Web.On("/", Reply.Text("out").WithStatus(401).WithHeader("WWW-Authenticate", "Digest realm=r, nonce=same"));

        Assert.Equal(("out", "out", "out"), (await TextAsync(As("/")), await TextAsync(As("/")), await TextAsync("/")));
        Assert.Equal(["Basic", "Digest", "Digest", null], Schemes);
    }

    [Fact]
    public async Task A_part_of_the_site_that_wants_basic_gets_it()
    {
        Web.On("/basic", request => request["Authorization"] == "Basic YW5uOnNlY3JldA==" ? Reply.Text("in") : Reply.Status(401));
        await TextAsync(As("/a"));

        Assert.Equal("in", await TextAsync(As("/basic")));
    }

    private LoadRequest As(string target) => Request($"http://ann:secret@{Web.EndPoint}{target}");
}
