using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;
using CsCheck;

namespace ActorStack.Web.Tests;

public sealed class WebUrlTests
{
    private static readonly string[] Pieces =
    [
        "http://", "https://", "http:", "file:", "sc:", "/", "/", "/", "//", "\\", ".", "..", "../", "./", "%2e", "%2E", "%", "?", "#", ":",
        "@", "a", "b.c",
        "B", "1", "0x1", "08", "127.0.0.1", ":80", ":443", ":8080", ":+1", ":65536", "[::1]", " ", "\t", "é", "'", "|", "c:", "xn--", "_",
        "~", "\0",
    ];

    private static readonly WebUrl[] Bases =
        [null, WebUrl.Parse("http://h/"), WebUrl.Parse("https://u:p@h:1/a//b/c?q/r#f/g"), WebUrl.Parse("sc://h")];

    [Fact]
    public void The_fast_path_agrees_with_the_full_parser_and_every_url_parses_back_to_itself()
    {
        var random = new Random(1);
        var fast = 0;
        for (var i = 0; i < 100_000; i++)
        {
            var (input, baseUrl) = (string.Concat(random.GetItems(Pieces, random.Next(7))), Bases[i % Bases.Length]);
            var full = UrlParser.Parse(input, baseUrl, null, out _);
            if (PlainUrlParser.TryParse(input, baseUrl) is { } plain)
            {
                fast++;
                Assert.Equal(Parts(full), Parts(plain));
            }

            Assert.Equal(Parts(full), Parts(full is null ? null : WebUrl.TryParse(full.Href)));
        }

        Assert.InRange(fast, 5000, 95_000);

        static string Parts(WebUrl url) => url is null ? null : $"{url} {url.Head} {url.Path} {url.Query ?? "-"} {url.Fragment ?? "-"}";
    }

    [Fact]
    public void Any_host_that_parses_is_ascii() => Gen.String[Gen.Char['\0', '\u3100'], 1, 4].Sample(
        host =>
            WebUrl.TryParse("http://" + host) is not { } url
                || System.Text.Ascii.IsValid(url.Href), seed: "0000000000001", iter: 3000, threads: 1);

    [Theory]
    [InlineData("example.org/a", "https://example.org/a")]
    [InlineData(" Bücher.de ", "https://xn--bcher-kva.de/")]
    [InlineData("example.org:443", "https://example.org/")]
    [InlineData("example.org:80", "http://example.org/")]
    [InlineData("example.org:8080/a", "http://example.org:8080/a")]
    [InlineData("localhost:8080", "http://localhost:8080/")]
    [InlineData("intranet", "http://intranet/")]
    [InlineData("10.0.0.1", "http://10.0.0.1/")]
    [InlineData("[::1]:81", "http://[::1]:81/")]
    [InlineData("HTTP://Example.org", "http://example.org/")]
    [InlineData("data:,x", "data:,x")]
    [InlineData("42", null)]
    [InlineData("me@example.org", null)]
    [InlineData("/etc/hosts", null)]
    [InlineData("two words", null)]
    [InlineData("", null)]
    public void Typed_text_gets_the_scheme_a_person_means(string typed, string? href) => Assert.Equal(href, WebUrl.FromTyped(typed)?.Href);

    [Theory]
    [InlineData("a/b", "no scheme")]
    [InlineData("http://", "no host")]
    [InlineData("http://a b/", "its host")]
    [InlineData("http://a:99999/", "its port")]
    public void An_invalid_url_names_its_fault(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => WebUrl.Parse(text)).Message);

    [Theory]
    [InlineData("http://h/é?é€あ#é", "latin1", "http://h/%C3%A9?%E9%80%26%2312354%3B#%C3%A9")]
    [InlineData("http://h/?あ", "iso-2022-jp", "http://h/?%1B$B$%22%1B(B")]
    [InlineData("http://h/?é", "utf-16", "http://h/?%C3%A9")]
    [InlineData("ws://h/?é", "latin1", "ws://h/?%C3%A9")]
    public void Only_the_query_takes_the_encoding_of_the_page(string text, string label, string href) =>
        Assert.Equal(href, WebUrl.Parse(text, null, WebEncoding.ForLabel(label)).Href);

    [Fact]
    public void Parts_can_be_read_and_dropped()
    {
        var url = WebUrl.Parse("https://me:pw@[::1]/a?b#c");
        Assert.Equal((System.Net.IPAddress.IPv6Loopback, 443, "/a?b"), (url.Address, url.EffectivePort, url.PathAndQuery));
        Assert.Equal(WebUrl.Parse("https://[::1]:443/a?b"), url.WithoutCredentials().WithoutFragment());
    }

    [Fact]
    public void Tuple_origins_compare_by_value_and_opaque_ones_by_identity()
    {
        Assert.True(WebUrl.Parse("http://a/x").Origin == WebUrl.Parse("blob:http://A:80/y").Origin);
        Assert.True(WebUrl.Parse("http://a/").Origin != WebUrl.Parse("http://a:81/").Origin);
        var data = WebUrl.Parse("data:,x");
        var opaque = data.Origin;
        Assert.True(opaque.Equals(opaque) && opaque != data.Origin);
    }
}
