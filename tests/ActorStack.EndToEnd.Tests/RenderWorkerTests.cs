using System.Diagnostics;
using System.Globalization;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

/// <summary>Each worker is started by a script that notes its process id, so that a test signals only its own workers.</summary>
public sealed class RenderWorkerTests : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeWeb _web = new();

    private int[] Workers => File.Exists(_folder["pids"])
        ? [.. File.ReadLines(_folder["pids"]).Select(line => int.Parse(line, CultureInfo.InvariantCulture))]
        : [];

    [Fact]
    public async Task A_worker_paints_what_this_process_paints_under_the_same_policies()
    {
        _web.On("/a.css", Reply.Redirect("/b.css")).On("/b.css", Reply.Text("p { color: green }", "text/css"))
            .On("/frame", Reply.Html("<img src=b>inner"))
            .On("/", Reply.Html("""
                <meta http-equiv=Content-Security-Policy content="img-src 'none'"><link rel=stylesheet href=a.css>
                <p style="color: red">text<img src=a><iframe src=frame></iframe>
                """).WithHeader("Content-Security-Policy", "style-src 'self'"));
        string[] flags = ["render", _web.Url(), "--verbose", "--boxes", "--dump-display-list", "--hit-test", "10,10", "--out"];
        var inside = (await ActorStackProcess.RunAsync([.. flags, _folder["inside.png"]])).Expect(0);
        var isolated = (await ActorStackProcess.RunAsync([.. flags, _folder["isolated.png"], "--isolate"])).Expect(0);

        Assert.Equal(File.ReadAllBytes(_folder["inside.png"]), File.ReadAllBytes(_folder["isolated.png"]));
        Assert.Equal(File.ReadAllText(_folder["inside.json"]), File.ReadAllText(_folder["isolated.json"]));
        Assert.Equal(inside.Output, isolated.Output);
        Assert.Equal(inside.Errors.Split('\n').Order(), isolated.Errors.Split('\n').Order());
        Assert.Equal((0, 2), (_web.Count("/a"), _web.Count("/b")));
    }

    [Fact]
    public async Task A_crawl_takes_every_screenshot_while_its_workers_are_being_killed()
    {
        const int Pages = 12;
        _web.On("/", Reply.Links(Enumerable.Range(1, Pages - 1).Select(number => $"/{number}"))).On("/robots.txt", Reply.Status(404))
            .Otherwise(request => Reply.Html($"<h1>{request.Target}</h1>"));
        using var crawl = ActorStackProcess.Start(
            "crawl", _web.Url(), "--out", _folder["crawl"], "--screenshots", "--delay", "0", "--config", Configure());
        var kills = 0;
        for (var taken = 0; kills < 4 && !crawl.HasExited; taken = Screenshots())
        {
            await Eventually.TrueAsync(() => crawl.HasExited || (Workers.Length > kills && (kills % 2 == 0 || Screenshots() > taken)));
            await SignalAsync("KILL", Workers[^1]);
            kills++;
        }

        (await crawl.FinishAsync()).Expect(0);
        Assert.Equal(Pages, Screenshots());
        Assert.True(Workers.Length > 2);
        Assert.DoesNotContain(Workers, IsRunning);

        int Screenshots() => Directory.Exists(_folder["crawl/screenshots"]) ? Directory.GetFiles(_folder["crawl/screenshots"]).Length : 0;
    }

    [Theory]
    [InlineData("SYS", "worker-crashed", 2)]
    [InlineData("STOP", "worker-hung", 1)]
    public async Task A_page_that_ends_or_hangs_its_worker_gets_a_reason_and_the_next_is_painted(string signal, string code, int attempts)
    {
        _web.On("/bad", Reply.Html("<img src=trigger>")).On("/good", Reply.Html("fine"))
            .On("/trigger", Reply.Scripted(async (stream, stopping) =>
        {
            await SignalAsync(signal, Workers[^1]);
            await Task.Delay(signal == "STOP" ? TimeSpan.Zero : Timeout.InfiniteTimeSpan, stopping);
            await stream.WriteAsync("HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"u8.ToArray(), stopping);
        }));
        var run = await RenderBadThenGoodAsync(signal == "STOP" ? "paint-timeout = 8 s, workers.grace = 2 s" : "");
        Assert.Contains(code, run.Errors);
        Assert.Equal(attempts, _web.Count("/trigger"));
    }

    [Fact]
    public async Task A_page_that_takes_too_much_memory_gets_a_reason_and_the_next_is_painted()
    {
        _web.On("/bad", Reply.Html(string.Concat(Enumerable.Repeat("<p><b>some</b> words", 240_000)))).On("/good", Reply.Html("fine"));
        Assert.Contains(
            "render.workers.max-memory", (await RenderBadThenGoodAsync("paint-timeout = 3 m, workers.max-memory = 250 MiB")).Errors);
    }

    [Fact]
    public async Task A_worker_dies_with_its_parent()
    {
        _web.On("/", Reply.Html("<img src=never>")).On("/never", Reply.Never());
        using var parent = ActorStackProcess.Start("render", _web.Url(), "--out", _folder["a.png"], "--config", Configure());
        await Eventually.TrueAsync(() => _web.Count("/never") == 1);
        await parent.SignalAsync("KILL");
        await Eventually.TrueAsync(() => !IsRunning(Workers.Single()));
    }

    [Fact]
    public async Task A_command_that_is_no_worker_is_an_error_and_not_a_lost_page()
    {
        File.WriteAllText(_folder["bad.conf"], """actorstack.render.workers.command = [sh, "-c", "echo no such thing >&2; exit 3"]""");
        var run = await ActorStackProcess.RunAsync(
            "render", "data:text/html,x", "--out", _folder["a.png"], "--config", _folder["bad.conf"]);
        Assert.Contains("does not start. The worker ended with code 3. no such thing", run.Expect(1).Errors);
    }

    public async ValueTask DisposeAsync()
    {
        await _web.DisposeAsync();
        _folder.Dispose();
    }

    private static Task<Finished> SignalAsync(string signal, int process) =>
        ActorStackProcess.RunProgramAsync("sh", ["-c", $"kill -s {signal} {process}"]);

    /// <summary>An orphan that nothing has reaped still has its entry, but no memory.</summary>
    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.WorkingSet64 > 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private string Configure(string settings = "")
    {
        File.WriteAllText(
            _folder["worker.sh"], $"ulimit -c 0; echo $$ >> '{_folder["pids"]}'; exec '{ActorStackProcess.Executable}' render-worker");
        File.WriteAllText(_folder["test.conf"], $$"""
            actorstack.render {
              renderers = 1
              workers.command = ["{{Require.Program("sh", "dash")}}", "{{_folder["worker.sh"]}}"]
              {{settings}}
            }
            """);
        return _folder["test.conf"];
    }

    private async Task<Finished> RenderBadThenGoodAsync(string settings)
    {
        _web.On("/later", Reply.Redirect("/good").After(Eventually.TrueAsync(() => Workers.Length > 0)));
        File.WriteAllLines(_folder["list.txt"], [_web.Url("/bad"), _web.Url("/later")]);
        var run = (await ActorStackProcess.RunAsync(
            "render", "--list", _folder["list.txt"], "--out", _folder["out"], "--config", Configure(settings))).Expect(0);
        Assert.Equal(["2.png"], Directory.GetFiles(_folder["out"]).Select(Path.GetFileName));
        return run;
    }
}
