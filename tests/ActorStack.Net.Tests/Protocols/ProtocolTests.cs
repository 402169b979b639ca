using ActorStack.Core;
using ActorStack.Net.Channels;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Protocols;

public sealed class ProtocolTests : NetTest
{
    [Fact]
    public async Task Files_and_about_blank_load_and_what_is_missing_is_named()
    {
        File.WriteAllText(TempPath("a b.css"), "p {}");

        using var file = await FetchAsync($"file://{TempPath("a%20b.css")}");
        using var blank = await FetchAsync("about:blank");

        Assert.Equal(
            ("p {}", "text/css", "", "text/html"),
            (file.ReadText(), file.ContentType.Essence, blank.ReadText(), blank.ContentType.Essence));
        Assert.Equal(LoadError.NotFound, (await FailureAsync(Request($"file://{TempPath("none")}"))).Error);
        Assert.Contains("is a folder", (await FailureAsync(Request($"file://{TempPath("")}"))).Reason);
        Assert.Equal(LoadError.NotFound, (await FailureAsync(Request("about:config"))).Error);
        Assert.Equal(LoadError.UnknownScheme, (await FailureAsync(Request("gopher://a.test/"))).Error);
    }

    [Fact]
    public async Task A_load_without_load_info_is_a_strangers_and_reads_no_file()
    {
        using var result = await Stack.FetchAsync($"file://{TempPath("ca.pem")}");

        Assert.Equal(("scheme-not-allowed", 0), (result.Failure.Code, result.Body.Length));
    }

    [Fact]
    public async Task A_banned_port_is_refused_unless_its_handler_or_the_settings_allow_it()
    {
        Stack.Protocols.Register(new Mail());

        Assert.Equal("mail 25", await TextAsync("mail://a.test/"));
        Assert.Equal("banned-port", (await FailureAsync(Request("mail://a.test:22/"))).Code);
        Assert.Equal("banned-port", (await FailureAsync(Request("http://unknown.invalid:25/"))).Code);
        Assert.Empty(LookedUp);
        await RestartAsync("net.allow-ports = [22]");
        Stack.Protocols.Register(new Mail());
        Assert.Equal("mail 22", await TextAsync("mail://a.test:22/"));
    }

    [Fact]
    public void A_handler_must_say_who_may_load_it_and_shapes_its_urls()
    {
        Assert.Throws<ArgumentException>(() => Stack.Protocols.Register(new Mail(ProtocolFlags.None)));
        Stack.Protocols.Register(new Mail(ProtocolFlags.DangerousToLoad | ProtocolFlags.NoRelative));

        Assert.Equal("mail://a.test/x", Stack.Protocols.NewUrl("mail://a.test:25/x").Href);
        Assert.Null(Stack.Protocols.NewUrl("y", WebUrl.Parse("mail://a.test/x")));
        Assert.Equal("http://a.test/y", Stack.Protocols.NewUrl("y", WebUrl.Parse("http://a.test/x")).Href);
    }

    [Theory]
    [InlineData(ProtocolFlags.AllowsProxy | ProtocolFlags.AllowsHttpProxy, "proxied mail://a.test/x")]
    [InlineData(ProtocolFlags.AllowsHttpProxy, "mail 25")]
    public async Task A_protocol_that_allows_it_is_left_to_an_http_proxy(ProtocolFlags flags, string expected)
    {
        Web.Otherwise(request => Reply.Text($"proxied {request.Target}"));
        await RestartAsync($"net.proxy.servers = [\"{Web.Url()}\"]");
        Stack.Protocols.Register(new Mail(ProtocolFlags.LoadableByAnyone | flags));

        Assert.Equal(expected, await TextAsync("mail://a.test/x"));
    }

    [Fact]
    public async Task A_setting_replaces_the_public_suffix_list()
    {
        File.WriteAllText(TempPath("list.dat"), "// ===BEGIN ICANN DOMAINS===\ntest\nshared.test\n");

        await RestartAsync($"net.public-suffix-list = \"{TempPath("list.dat")}\"");

        Assert.Equal("b.shared.test", Stack.Domains.GetBaseDomain("a.b.shared.test"));
        await Assert.ThrowsAnyAsync<ActorStackException>(() => RestartAsync($"net.public-suffix-list = \"{TempPath("none.dat")}\""));
    }

    private sealed class Mail(ProtocolFlags flags = ProtocolFlags.DangerousToLoad) : IProtocolHandler
    {
        public string Scheme => "mail";

        public int? DefaultPort => 25;

        public ProtocolFlags Flags => flags;

        public bool AllowsPort(int port) => port == 25;

        public ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation) =>
            new(ProtocolResponse.Ok("text/plain", System.Text.Encoding.ASCII.GetBytes($"mail {hop.Url.Port ?? DefaultPort}")));
    }
}
