using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

public sealed class RemoteCrawlTests : LoneServer
{
    [Fact]
    public async Task A_login_and_a_page_script_go_to_the_server_and_a_second_run_brings_a_new_session_and_exclusions()
    {
        Site.On("/login", Reply.Html("<form method=post action=/in onsubmit='localStorage.user = 7'><input name=pw></form>"))
            .On("/in", request => Reply.Html("Welcome").WithHeader("Set-Cookie", $"session={request.Earlier}"))
            .On("/", Reply.Html("<a href=/logout></a>")).On("/more", Reply.Html("<a href=/no></a>"));
        await File.WriteAllTextAsync(Temp["login.txt"], $"open {Site.Url("/login")}\ntype input hunter2\npress Enter\nexpect text Welcome");
        await File.WriteAllTextAsync(Temp["page.js"], "host.emit('user', localStorage.user)");

        await CrawlAsync(Site.Url());
        await CrawlAsync(Site.Url("/more"), "--exclude", "/no$");

        var rows = (await ActorStackProcess.RunAsync("export", Temp["c"], "--format", "jsonl")).Expect(0).Rows;
        Assert.Equal("""{"user":"7"}""", rows[0].GetProperty("fields").GetRawText());
        Assert.Equal(["", "log-out", "", "exclude"], rows.Select(row => row.GetProperty("reason").ToString()));
        Assert.Equal(
            ["session=0", "session=1"], Site.Requests.Where(request => request.Target is "/" or "/more").Select(request => request["Cookie"]));
        Assert.DoesNotContain("session=", await File.ReadAllTextAsync(Temp["c/crawl.sqlite"]));
    }

    private async Task CrawlAsync(params string[] arguments) => (await ActorStackProcess.RunAsync(
    [
        "crawl", .. arguments, "--out", Temp["c"], "--delay", "0", "--login", Temp["login.txt"], "--page-script", Temp["page.js"],
        "--in-process", "--server", Server.Url, "--token-file", Server.TokenFile,
    ])).Expect(0);
}
