using System.Text;
using ActorStack.Core;
using ActorStack.Net.Cookies;

namespace ActorStack.Net.Tests.Cookies;

public sealed class CookieFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("# Netscape HTTP Cookie File\r\n\r\n#HttpOnly_.A.test\tTRUE\t/p\tTRUE\t2000000000\tid\tx y\r\n")]
    [InlineData("#HttpOnly_.a.test   TRUE  /p  TRUE  2000000000.5  id  x y")]
    [InlineData("""
        [{"domain":".a.test","hostOnly":false,"path":"/p","secure":true,"httpOnly":true,"expirationDate":2000000000.1,
          "name":"id","value":"x y"}]
        """)]
    [InlineData("""
        {"cookies":[{"name":"id","value":"x y","domain":".a.test","path":"/p","expires":2000000000,"httpOnly":true,"secure":true,}],
         "origins":[]}
        """)]
    [InlineData(
        """{"Name":"id","Value":"x y","Domain":".a.test","Path":"/p","Expires":"2033-05-18T03:33:20Z","HttpOnly":true,"Secure":true}""")]
    [InlineData("""[{"name":"id","value":"x y","host":".a.test","path":"/p","expiry":2000000000000,"isHttpOnly":1,"isSecure":1}]""")]
    [InlineData("""
        [{"Host raw":"https://.a.test/","Name raw":"id","Path raw":"/p","Content raw":"x y","Expires":"18-05-2033 03:33:20",
          "Expires raw":"2000000000","Send for raw":"true","HTTP only raw":"true","This domain only raw":"false"}]
        """)]
    public void Every_export_format_gives_the_same_cookie_in_any_encoding(string text)
    {
        var expected = new StoredCookie("id", "x y", "a.test", "/p")
        {
            IncludesSubdomains = true,
            IsSecure = true,
            IsHttpOnly = true,
            Expires = DateTimeOffset.FromUnixTimeSeconds(2_000_000_000),
        };

        foreach (var encoding in new[] { Encoding.ASCII, Encoding.UTF8, Encoding.Unicode })
        {
            Assert.Equal(expected, Read(text, encoding).Single() with { SameSite = default });
        }
    }

    [Theory]
    [InlineData("\"127.0.0.1\"\t\"FALSE\"\t\"/\"\t\"FALSE\"\t\"0\"\t\"id\"\t\"\"")]
    [InlineData("127.0.0.1:8080\tFALSE\t/\tFALSE\t0\tid")]
    [InlineData("127.0.0.1\tFALSE\t/\tFALSE\t\tid\t")]
    [InlineData("""[{"name":"id","value":"","domain":"127.0.0.1","expires":-1,"sameSite":null}]""")]
    public void Session_cookies_and_empty_values_are_read(string text) =>
        Assert.Equal(new StoredCookie("id", "", "127.0.0.1"), Read(text, Encoding.UTF8).Single() with { SameSite = default });

    [Theory]
    [InlineData("a.test\tTRUE", true)]
    [InlineData("a.test\tFALSE", false)]
    [InlineData(".a.test\tfalse", true)]
    [InlineData("a.test\ttrue", false)]
    public void The_second_column_is_the_other_way_round_in_the_lower_case_of_cookie_quick_manager(string start, bool subdomains) =>
        Assert.Equal(subdomains, Read($"{start}\t/\tfalse\t0\tid\tx=1", Encoding.UTF8).Single().IncludesSubdomains);

    [Theory]
    [InlineData(" \n", "is empty")]
    [InlineData("id=secret;other=secret", "holds a Cookie header")]
    [InlineData("// Semicolon separated Cookie File\n// URL: https://a.test/?a=b\nid=secret;", "holds a Cookie header")]
    [InlineData("a.test\tFALSE\t/\tFALSE\t0\tid\tsecret\ufffd", "not UTF-8")]
    [InlineData("# a comment\nid=secret; other=secret", "line 2 is not a cookie")]
    [InlineData("a.test\tFALSE\t/\tFALSE\tsoon\tid\tsecret", "line 1 has an expiry")]
    [InlineData("""[{"name":"id","value":"secret"}]""", "entry 1 is not a cookie")]
    [InlineData("""[{"name":"id","value":"secret\r\nX: 1","domain":"a.test"}]""", "control character")]
    [InlineData("[\n{\"value\": secret", "not valid JSON: see line 2")]
    public void A_bad_entry_is_named_without_its_value(string text, string expected)
    {
        var message = Assert.Throws<ActorStackException>(() => Read(text, Encoding.UTF8)).Message;

        Assert.Contains(expected, message);
        Assert.DoesNotContain("secret", message);
    }

    public void Dispose() => _folder.Dispose();

    private IReadOnlyList<StoredCookie> Read(string text, Encoding encoding)
    {
        File.WriteAllText(_folder["cookies"], text, encoding);
        return CookieFile.Read(_folder["cookies"]);
    }
}
