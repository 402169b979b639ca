using ActorStack.Net.Channels;
using ActorStack.Net.Downloads;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Downloads;

public sealed class DownloadTests : NetTest
{
    private static readonly byte[] Old = Noise(100_000);
    private static readonly byte[] New = Noise(100_000, seed: 2);
    private static readonly Reply Ranged = Reply.Bytes(Old).WithRanges();

    public DownloadTests() => Web.On("/", Ranged);

    private string Path => TempPath("file");

    private IEnumerable<string> Ranges => Web.Requests.Select(request => $"{request["Range"]} {request["If-Range"]}".Trim());

    [Fact]
    public async Task Chunks_are_fetched_at_the_interval_and_the_observer_learns_the_sizes_at_its_start()
    {
        Web.On("/moved", Reply.Redirect("/"));
        var (observer, sizes) = (new LoadProbe(), new List<long?>());
        using var group = Stack.NewGroup();
        var options = new DownloadOptions
        {
            ChunkSize = 40_000,
            Interval = TimeSpan.FromSeconds(5),
            Observer = observer,
            OnProgress = at => sizes.Add(at.CurrentSize),
        };
        var download = Stack.NewDownload(Request("/moved") with { Group = group, Limits = Patient }, Path, options);

        var running = download.RunAsync();
        await Eventually.TrueAsync(() => download.CurrentSize == 40_000);
        await Task.Delay(100);

        Assert.Equal(
            (Web.Url(), Old.Length, 1, download), (download.FinalUrl.Href, download.TotalSize, Web.Count("/"), group.Requests.Single()));
        Assert.Null(await Clock.RunUntilAsync(running));
        Assert.Equal(["bytes=0-39999", "bytes=40000-79999 \"1\"", "bytes=80000-119999 \"1\""], Ranges.Distinct());
        Assert.Equal(Old, File.ReadAllBytes(Path));
        Assert.Equal((2, Old.Length, 0, false), (observer.Events.Count, sizes[^1], group.ActiveCount, File.Exists(Path + ".actorstack")));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(Path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public async Task A_cancel_keeps_the_file_and_the_next_download_asks_only_for_the_rest()
    {
        await FetchStartAsync();

        await DownloadAsync(Old);

        Assert.Equal("bytes=40000- \"1\"", Ranges.Last());
    }

    [Theory]
    [InlineData("honours If-Range")]
    [InlineData("ignores If-Range")]
    [InlineData("ignores ranges")]
    [InlineData("has a shorter file")]
    public async Task A_file_that_changed_is_never_spliced(string server)
    {
        await FetchStartAsync();
        var body = server == "has a shorter file" ? New[..100] : New;
        Web.On("/", request => server == "honours If-Range" ? Reply.Bytes(body).WithRanges("\"2\"")
            : server == "ignores ranges" ? Reply.Bytes(body) : Part(request, body).WithHeader("ETag", "\"2\""));

        await DownloadAsync(body);
    }

    [Theory]
    [InlineData(30_000, false, "bytes=13616-29999|bytes=30000- \"1\"")]
    [InlineData(100_000, false, "bytes=83616-99999")]
    [InlineData(30_000, true, "bytes=13616-29999|")]
    public async Task A_file_of_unknown_origin_is_resumed_only_if_its_end_matches(int length, bool isForeign, string expected)
    {
        File.WriteAllBytes(Path, (isForeign ? New : Old)[..length]);

        await DownloadAsync(Old);

        Assert.Equal(expected, string.Join('|', Ranges));
    }

    [Theory]
    [InlineData("X-Nothing")]
    [InlineData("Last-Modified")]
    public async Task Without_a_sure_validator_each_chunk_overlaps_the_last_so_that_a_change_shows(string header)
    {
        var now = Clock.GetUtcNow().ToString("r");
        Web.On("/", request => Part(request, request.Earlier < 2 ? Old : New).WithHeader("Date", now).WithHeader(header, now));

        await DownloadAsync(New, new DownloadOptions { ChunkSize = 30_000, Interval = TimeSpan.FromSeconds(1) });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40_000)]
    public async Task A_416_at_the_end_of_a_file_of_unknown_length_means_that_it_is_whole(int length)
    {
        Web.On("/", request => request.Earlier > 0 || length == 0
            ? Reply.Status(416).WithHeader("Content-Range", $"bytes */{length}")
            : Reply.Bytes(Old[..length]).WithStatus(206).WithHeader("Content-Range", "bytes 0-39999/*").WithHeader("ETag", "\"1\""));

        await DownloadAsync(Old[..length], new DownloadOptions { ChunkSize = 40_000, Interval = TimeSpan.FromSeconds(-1) });
    }

    [Fact]
    public async Task Broken_connections_are_resumed_while_they_bring_something()
    {
        Web.On("/", Ranged.BrokenAfter(15_000));
        await DownloadAsync(Old);
        File.Delete(Path);
        Web.On("/", Reply.Bytes(Old).BrokenAfter(15_000));

        var failure = await Clock.RunUntilAsync(Stack.NewDownload(Request() with { Limits = Patient }, Path).RunAsync());

        Assert.Equal((LoadError.ConnectionReset, 15_000, 7 + 5), (failure.Error, new FileInfo(Path).Length, Web.Requests.Count));
    }

    [Fact]
    public async Task An_error_page_or_a_wrong_range_never_reaches_the_file()
    {
        Assert.Equal("The server answered 404 NotFound.", (await Stack.NewDownload(Request("/none"), Path).RunAsync()).Reason);
        Assert.False(File.Exists(Path));
        await FetchStartAsync();
        Web.On("/", Reply.Bytes(Old[50_000..]).WithStatus(206).WithHeader("Content-Range", "bytes 50000-99999/100000"));

        Assert.Equal(LoadError.UnexpectedResponse, (await Stack.NewDownload(Request(), Path).RunAsync()).Error);
        Assert.Equal(Old[..40_000], File.ReadAllBytes(Path));
    }

    [Fact]
    public async Task A_suspended_download_holds_its_stop_and_keeps_its_file_from_a_second_one()
    {
        var observer = new LoadProbe();
        var download = Stack.NewDownload(Request(), Path, new DownloadOptions { Observer = observer });
        download.Suspend();
        var running = download.RunAsync();
        await Eventually.TrueAsync(() => download.Channels.IsPending);

        Assert.Equal(LoadError.StorageFailed, (await Stack.NewDownload(Request(), Path).RunAsync()).Error);
        download.Actor.Tell(new CancelLoad("stop"), null);
        await Eventually.TrueAsync(() => download.Failure is not null);
        Assert.Equal((0, 0, true), (Web.Connections, observer.Events.Count, download.IsPending));
        download.Resume();

        Assert.Equal(("stop", 2), ((await running).Reason, observer.Events.Count));
    }

    [Fact]
    public async Task A_server_that_is_busy_in_the_middle_is_waited_for_as_long_as_it_asks()
    {
        var times = new List<DateTimeOffset>();
        Web.On("/", request =>
        {
            times.Add(Clock.GetUtcNow());
            return request.Earlier == 1 ? Reply.Status(429).WithHeader("Retry-After", "30") : Ranged;
        });

        await DownloadAsync(Old, new DownloadOptions { ChunkSize = 60_000, Interval = TimeSpan.FromSeconds(1) });

        Assert.True(times[2] - times[1] >= TimeSpan.FromSeconds(30));
    }

    [Fact]
    public async Task Positions_beyond_4_gb_are_exact()
    {
        const long Start = 5L << 30;
        using (var sparse = File.Create(Path))
        {
            sparse.SetLength(Start);
        }

        Web.On("/", request => (request["Range"] == $"bytes={Start}-"
            ? Reply.Text("end").WithHeader("Content-Range", $"bytes {Start}-{Start + 2}/{Start + 3}")
            : Reply.Bytes(new byte[16384]).WithHeader("Content-Range", $"bytes {Start - 16384}-{Start - 1}/{Start + 3}"))
            .WithStatus(206).WithHeader("ETag", "\"1\""));

        Assert.Null(await Stack.NewDownload(Request(), Path).RunAsync());

        using var file = new StreamReader(Path) { BaseStream = { Position = Start } };
        Assert.Equal("end", file.ReadToEnd());
    }

    // Ranges from a server that takes no notice of If-Range.
    private static Reply Part(FakeRequest request, byte[] body) =>
        request["Range"] is not { } header ? Reply.Bytes(body)
        : Net.Http.ByteRange.Requested(header, body.Length) is not { } range ? Reply.Status(416)
            .WithHeader("Content-Range", $"bytes */{body.Length}")
        : Reply.Bytes(body[(int)range.First..(int)(range.Last + 1)]).WithStatus(206)
            .WithHeader("Content-Range", $"bytes {range.First}-{range.Last}/{body.Length}");

    private async Task FetchStartAsync()
    {
        var download = Stack.NewDownload(Request(), Path, new DownloadOptions { ChunkSize = 40_000, Interval = TimeSpan.FromHours(1) });
        var running = download.RunAsync();
        await Eventually.TrueAsync(() => download.CurrentSize == 40_000);
        download.Cancel();
        Assert.Equal((LoadError.Cancelled, 40_000), ((await running).Error, new FileInfo(Path).Length));
    }

    private async Task DownloadAsync(byte[] expected, DownloadOptions options = null)
    {
        Assert.Null(await Clock.RunUntilAsync(Stack.NewDownload(Request() with { Limits = Patient }, Path, options).RunAsync()));
        Assert.Equal(expected, File.ReadAllBytes(Path));
    }
}
