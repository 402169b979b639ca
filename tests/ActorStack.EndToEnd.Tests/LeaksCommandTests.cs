using System.Runtime.CompilerServices;
using ActorStack.Cluster;
using ActorStack.Core.Buffers;
using ActorStack.Core.Configuration;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

[CollectionDefinition(nameof(LeaksCommandTests), DisableParallelization = true)]
[Collection(nameof(LeaksCommandTests))]
public sealed class LeaksCommandTests
{
    [Fact]
    public async Task A_server_has_no_leaks_after_a_crawl_with_failures_and_reports_one_that_is_planted()
    {
        using var folder = new TempFolder();
        await using var site = new FakeWeb().On("/", Reply.Links("/a", "/moved", "/cut", "/none")).On("/a", Reply.Html("a").Chunked(1))
            .On("/moved", Reply.Redirect("/a")).On("/cut", Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 1, 2\r\n\r\n"));
        var settings = StackSettings.Default.With("server.data", folder["data"]).With("server.listen", "127.0.0.1:0")
            .With("net.allow-net", "127.0.0.1").With("crawl.delay", "0");
        await using var server = await CrawlServer.StartAsync(settings);
        string[] to = ["--server", server.Url, "--token-file", server.TokenFile];
        Assert.Contains("--track-leaks", (await ActorStackProcess.RunAsync(["leaks", .. to])).Expect(1).Errors);
        using var tracking = new LeakCheck();

        (await ActorStackProcess.RunAsync(["crawl", site.Url(), "--out", folder["out"], .. to])).Expect(0);
        await tracking.AssertNoneAsync();
        var clean = (await ActorStackProcess.RunAsync(["leaks", "--fail", "--older-than", "0", .. to])).Expect(0);
        Abandon();
        var text = (await ActorStackProcess.RunAsync(["leaks", "--fail", .. to])).Expect(1);
        var dot = (await ActorStackProcess.RunAsync(["leaks", "--format", "dot", .. to])).Expect(0);

        Assert.Contains("Garbage: 0", clean.Output);
        Assert.Contains("buffer made by LeaksCommandTests: collected without being released", text.Output);
        Assert.Matches(@"(?s)^digraph.*made by LeaksCommandTests \(1\).*color=red.*}\s*$", dot.Output);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Abandon() => _ = new ByteSpool();
}
