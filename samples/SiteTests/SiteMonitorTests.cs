using ActorStack.Net;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using Microsoft.Extensions.Time.Testing;
using Xunit;

namespace SiteTests;

/// <summary>How to test code that fetches, against sites that are slow, broken or revoked. The code under test is a monitor.</summary>
public sealed class SiteMonitorTests
{
    [Fact]
    public async Task A_silent_site_times_out_without_the_test_waiting_for_it()
    {
        var clock = new FakeTimeProvider();
        await using var site = new FakeWeb().On("/", Reply.Never());
        await using var stack = await TestStack.StartAsync(time: clock);

        var check = CheckAsync(stack, site.Url());
        await Eventually.TrueAsync(() => site.Count("/") == 1);

        Assert.Equal("timed-out", await clock.RunUntilAsync(check));
    }

    [Fact]
    public async Task A_site_is_down_once_its_certificate_is_revoked()
    {
        var authority = new TestCa();
        var certificate = authority.Issue("shop.test");
        await using var site = new FakeWeb(certificate).On("/", Reply.Html("open"));
        await using var stack = await TestStack.StartAsync(trusted: authority);
        Assert.Equal("up", await CheckAsync(stack, site.Url("/", "shop.test")));

        authority.Revoke(certificate);
        await authority.PublishAsync(stack);

        Assert.Equal("certificate-revoked", await CheckAsync(stack, site.Url("/", "shop.test")));
    }

    [Fact]
    public async Task A_body_that_breaks_off_behind_a_proxy_is_noticed()
    {
        await using var proxy = new FakeProxy();
        await using var site = new FakeWeb().On("/", Reply.Html("half of this").BrokenAfter(6));
        await using var stack = await TestStack.StartAsync(TestStack.Settings.With("net.proxy.servers", proxy.Url("socks5")));

        Assert.Equal("connection-reset", await CheckAsync(stack, site.Url()));
        Assert.Equal(site.Port, Assert.Single(proxy.Connections).Port);
    }

    private static async Task<string> CheckAsync(NetworkStack stack, string url)
    {
        using var result = await stack.FetchAsync(url);
        return result.IsSuccess ? "up" : result.Failure?.Code ?? $"status {result.Status}";
    }
}
