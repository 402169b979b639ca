using System.Runtime.CompilerServices;
using ActorStack.Core.Buffers;
using ActorStack.Net.Channels;
using ActorStack.Net.Downloads;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests;

[CollectionDefinition(nameof(LeakTests), DisableParallelization = true)]
[Collection(nameof(LeakTests))]
public sealed class LeakTests : NetTest
{
    private static readonly Reply Page = Reply.Bytes(Noise(100_000)).WithHeader("Cache-Control", "max-age=100").WithRanges();

    [Fact]
    public async Task Loads_that_succeed_fail_and_are_cancelled_leave_nothing_behind()
    {
        Web.On("/page", Page).On("/chunked", Page.Chunked()).On("/cut", Page.BrokenAfter(50_000))
            .On("/redirect", Reply.Redirect("/page", 301))
            .On("/damaged", Reply.Bytes([0x1f, 0x8b, 8, .. Noise(500)]).WithHeader("Content-Encoding", "gzip"))
                .On("/junk", Reply.Raw("junk"))
            .On("/ambiguous", Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 1, 2\r\n\r\n")).On("/gone", Reply.HangUp());
        string[] targets = ["/page", "/chunked", "/cut", "/redirect", "/damaged", "/junk", "/ambiguous", "/gone", "data:,x"];
        LoadFlags[] flags = [LoadFlags.None, LoadFlags.BypassCache, LoadFlags.ValidateAlways, LoadFlags.InhibitCaching];
        using var leaks = new LeakCheck();

        await Parallel.ForAsync(0, 300, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (seed, cancellation) =>
        {
            var random = new Random(seed);
            using var page = Stack.NewGroup("page");
            using var frame = Stack.NewGroup("frame", page);
            var stopAt = (LoadStatus)random.Next(12);
            var request = Request(random.GetItems(targets, 1)[0]) with
            {
                Group = frame,
                Flags = random.GetItems(flags, 1)[0],
                Record = random.Next(3) == 0,
                Callbacks = new LoadCallbacks { OnStatus = (_, status) => (status == stopAt ? page : null)?.Cancel() },
            };
            using var result = await BrokenBody.FinishAsync(
                Stack, request, await Stack.FetchAsync(request, cancellation), default, cancellation);
        });

        await leaks.AssertNoneAsync();
    }

    [Fact]
    public async Task A_forgotten_descriptor_is_named_with_the_path_that_holds_it()
    {
        Web.On("/", Page);
        using var leaks = new LeakCheck();
        using var job = Stack.NewGroup("job");
        using var page = Stack.NewGroup("page", job);
        var channel = Stack.NewChannel(Request() with { Group = page });
        channel.Open(new ChannelProbe { Started = starting => starting.Suspend() });
        await Eventually.TrueAsync(() => channel.Gate.IsSuspended);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => leaks.AssertNoneAsync(TimeSpan.Zero));

        Assert.Contains(
            $"load group job --member--> load group page --member--> channel {Web.Url()} --cache entry--> cache descriptor", error.Message);
    }

    [Fact]
    public async Task A_buffer_and_a_group_that_nobody_disposed_are_garbage()
    {
        using var leaks = new LeakCheck();
        Abandon();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => leaks.AssertNoneAsync());

        Assert.Contains("buffer made by LeakTests: collected without being released", error.Message);
        Assert.Contains("load group lost: collected without being released", error.Message);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Abandon() => _ = (new ByteSpool(100), Stack.NewGroup("lost"));
}
