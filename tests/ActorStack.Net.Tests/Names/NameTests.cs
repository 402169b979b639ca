using System.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Names;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Names;

public sealed class NameTests : NetTest
{
    [Theory]
    [InlineData("native", LoadFlags.None, "known.test", false, true)]
    [InlineData("native", LoadFlags.TrrFirst, "known.test", true, false)]
    [InlineData("first", LoadFlags.None, "known.test", true, false)]
    [InlineData("first", LoadFlags.None, "other.test", true, true)]
    [InlineData("first", LoadFlags.None, "error.test", true, true)]
    [InlineData("first", LoadFlags.TrrOnly, "other.test", true, false)]
    [InlineData("only", LoadFlags.None, "error.test", true, false)]
    [InlineData("only", LoadFlags.TrrFirst, "other.test", true, true)]
    [InlineData("only", LoadFlags.TrrDisabled, "known.test", false, true)]
    [InlineData("only", LoadFlags.TrrOnly, "a.inside.test", false, true)]
    [InlineData("off", LoadFlags.TrrOnly, "known.test", false, true)]
    public async Task The_setting_and_the_trr_mode_choose_the_resolver(
        string mode, LoadFlags flags, string host, bool asksServer, bool asksSystem)
    {
        var server = await StartServerAsync(mode, [127, 0, 0, 1]);

        using var result = await Stack.FetchAsync(Request(Web.Url("/", host)) with { Flags = flags });

        Assert.Equal((asksServer, asksSystem), (server.Requests.Count > 0, LookedUp.Contains(host)));
        Assert.Equal(asksSystem || host == "known.test" ? null : LoadError.NameNotResolved, result.Failure?.Error);
    }

    [Fact]
    public async Task The_guard_judges_what_the_https_server_answers()
    {
        await StartServerAsync("only", [127, 0, 0, 1], "net.allow-net = []");

        Assert.Equal(("private-address", 0), ((await FailureAsync(Request(Web.Url("/", "known.test")))).Code, Web.Connections));
    }

    [Fact]
    public async Task Answers_are_remembered_for_their_time_and_failures_are_not()
    {
        var resolver = new CachingResolver(Resolver, TimeSpan.FromSeconds(60), Clock);

        foreach (var host in new[] { "a.test", "a.test", "none.invalid", "none.invalid" })
        {
            await resolver.ResolveAsync(host, default);
        }

        Clock.Advance(TimeSpan.FromSeconds(60));
        Assert.Equal([IPAddress.Loopback], await resolver.ResolveAsync("a.test", default));
        Assert.Equal(["a.test", "none.invalid", "none.invalid", "a.test"], LookedUp);
    }

    [Fact]
    public async Task The_systems_resolver_knows_localhost_and_gives_back_its_threads()
    {
        var resolver = new SystemResolver();

        // An address in place of a name takes the whole road but the last step, so no name server is asked.
        var answers = await Task.WhenAll(Enumerable.Range(0, 300).Select(_ => resolver.ResolveAsync("127.0.0.1", default).AsTask()));

        Assert.All(answers, answer => Assert.Equal([IPAddress.Loopback], answer));
        Assert.Contains(IPAddress.Loopback, await resolver.ResolveAsync("app.localhost.", default));
    }

    private async Task<FakeWeb> StartServerAsync(string mode, byte[] address, string more = "")
    {
        var server = SecureWeb("dns.test").On("/dns-query", request =>
        {
            // An alias and then an address, both named by pointers into the question.
            byte[] answers = [0xc0, 12, 0, 5, 0, 1, 0, 0, 0, 9, 0, 2, 0xc0, 12, 0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 9, 0, 4, .. address];
            var isKnown = request.Text.Contains("known", StringComparison.Ordinal) && request.Body[^3] == DnsMessage.A;
            return request.Text.Contains("error", StringComparison.Ordinal)
                ? Reply.Status(500)
                : Reply.Bytes(
                    [0, 0, 0x81, 0x80, 0, 1, 0, (byte)(isKnown ? 2 : 0), .. request.Body[8..], .. isKnown ? answers : []],
                    "application/dns-message");
        });
        await RestartAsync(
            $"net.dns {{ mode = {mode}, server = \"{server.Url("/dns-query", "dns.test")}\", exclude = [inside.test] }}\n{more}");
        return server;
    }
}
