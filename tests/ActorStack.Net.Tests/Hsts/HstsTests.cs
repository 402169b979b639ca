using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Net.Hsts;
using ActorStack.Security.Principals;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Net.Tests.Hsts;

public sealed class HstsTests : NetTest
{
    private readonly FakeWeb _site;

    public HstsTests() => _site = SecureWeb("a.test", "www.a.test").Otherwise(request => Reply.Text("secure")
        .WithHeader("Strict-Transport-Security", Uri.UnescapeDataString(request.Target[1..])));

    private string Store => TempPath($"profile/{HstsStore.FileName}");

    [Fact]
    public async Task A_profile_keeps_a_policy_for_its_job_until_it_expires()
    {
        await ReopenAsync();
        Assert.False(File.Exists(Store));
        await TellAsync("max-age=100; includeSubDomains");

        await ReopenAsync();
        Assert.Equal("secure", await TextAsync($"http://www.a.test:{_site.Port}/"));
        Assert.False(IsUpgraded(Stack, "a.test", new OriginAttributes("job")));

        Clock.Advance(TimeSpan.FromSeconds(100));
        await ReopenAsync();
        Assert.False(IsUpgraded(Stack, "a.test"));
    }

    [Theory]
    [InlineData("max-age=0", false, false)]
    [InlineData("max-age=10; includeSubDomains", false, false)]
    [InlineData("max-age=100", true, false)]
    [InlineData("max-age=0; max-age=0", true, true)]
    [InlineData("max-age=", true, true)]
    public async Task A_later_header_replaces_the_stored_policy_unless_it_is_malformed(string header, bool host, bool subdomain)
    {
        await ReopenAsync();
        await TellAsync("max-age=100; includeSubDomains");
        await TellAsync(header);
        Clock.Advance(TimeSpan.FromSeconds(20));

        await ReopenAsync();

        Assert.Equal((host, subdomain), (IsUpgraded(Stack, "a.test"), IsUpgraded(Stack, "www.a.test")));
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_costs_no_load()
    {
        Directory.CreateDirectory(Store);
        await ReopenAsync();

        await TellAsync("max-age=100");

        Assert.True(IsUpgraded(Stack, "a.test"));
    }

    [Fact]
    public async Task A_store_of_version_1_opens_and_a_newer_one_is_refused()
    {
        Directory.CreateDirectory(TempPath("profile"));
        File.Copy(Path.Combine(Require.RepositoryRoot, "tests", "Fixtures", "v1", "profile", HstsStore.FileName), Store);
        var settings = TestStack.Settings.With("profile.folder", TempPath("profile"));
        await using (var then = await TestStack.StartAsync(settings, new FakeTimeProvider(new(2027, 1, 1, 0, 0, 0, default))))
        {
            Assert.True(IsUpgraded(then, "www.a.test"));
        }

        using (var sql = SqlSession.Open(Store))
        {
            sql.ExecuteScript("PRAGMA user_version = 99");
        }

        Assert.Contains("newer ActorStack", (await Assert.ThrowsAsync<ActorStackException>(() => TestStack.StartAsync(settings))).Message);
    }

    private static bool IsUpgraded(NetworkStack stack, string host, OriginAttributes attributes = null) =>
        stack.StrictTransport.Upgrade(WebUrl.Parse($"http://{host}/"), attributes ?? OriginAttributes.Default) is not null;

    private Task ReopenAsync() => RestartAsync($"profile.folder = \"{TempPath("profile")}\"");

    private Task<string> TellAsync(string header) => TextAsync(_site.Url($"/{Uri.EscapeDataString(header)}", "a.test"));
}
