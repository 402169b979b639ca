using System.Collections.Concurrent;
using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;
using Akka.Actor;

namespace ActorStack.Net.Tests.Channels;

public sealed class LifeCycleTests : NetTest
{
    private static readonly byte[] Large = Noise(150_000);

    public LifeCycleTests() => Web.On("/", Reply.Bytes(Large)).On("/r", Reply.Redirect("/")).On("/never", Reply.Never());

    [Fact]
    public async Task A_load_is_pending_from_its_open_to_its_stop_and_tells_start_data_and_stop()
    {
        var channel = Stack.NewChannel(Request("/r"));
        var listener = new ChannelProbe { Started = starting => Assert.True(starting.IsPending) };
        Assert.False(channel.IsPending);

        channel.Open(listener);
        await listener.Stopped;

        Assert.Matches("^Sd+E$", listener.Events);
        Assert.Equal(Large, listener.Body);
        Assert.Equal((false, null, Large.Length), (channel.IsPending, channel.Failure, channel.ContentLength));
        Assert.Equal((Web.Url("/r"), Web.Url("/")), (channel.OriginalUrl.Href, channel.Name));
        Assert.Throws<InvalidOperationException>(() => channel.Open(listener));
    }

    [Fact]
    public async Task A_load_that_fails_before_any_response_still_starts_and_stops()
    {
        var (channel, listener) = Open($"http://127.0.0.1:{DeadPort}/");

        await listener.Stopped;

        Assert.Equal(("SE", LoadError.ConnectFailed), (listener.Events, channel.Failure.Error));
    }

    [Fact]
    public async Task No_data_follows_a_cancel_and_the_first_reason_stays()
    {
        var (channel, listener) = Open("/", new ChannelProbe
        {
            Received = loading =>
            {
                loading.Cancel("enough");
                loading.Cancel("again");
            },
        });

        await listener.Stopped;

        Assert.Equal(("SdE", new LoadFailure(LoadError.Cancelled, "enough")), (listener.Events, channel.Failure));
    }

    [Fact]
    public async Task A_channel_cancelled_before_its_open_sends_nothing()
    {
        using var result = await Stack.FetchAsync(Request(), new CancellationToken(canceled: true));

        Assert.Equal((LoadError.Cancelled, 0), (result.Failure.Error, Web.Connections));
    }

    [Fact]
    public async Task A_cancel_while_suspended_closes_the_connection_but_tells_nothing_until_the_last_resume()
    {
        var (channel, listener) = Open("/", new ChannelProbe { Started = loading => loading.Suspend() });
        await Eventually.TrueAsync(() => channel.Gate.IsSuspended);
        channel.Suspend();

        channel.Cancel();
        await Eventually.TrueAsync(() => Web.OpenConnections == 0);
        channel.Resume();
        await Task.Delay(50);

        Assert.Equal(("S", true), (listener.Events, channel.IsPending));
        channel.Resume();
        await listener.Stopped;
        Assert.Equal("SE", listener.Events);
        Assert.Throws<InvalidOperationException>(channel.Resume);
    }

    [Fact]
    public async Task A_suspended_channel_stops_reading_its_socket_and_its_clock()
    {
        const int Blocks = 1000;
        var written = 0;
        Web.On("/long", Reply.Scripted(async (stream, stopping) =>
        {
            await stream.WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray(), stopping);
            for (var block = new byte[64 << 10]; written < Blocks; Interlocked.Increment(ref written))
            {
                await stream.WriteAsync(block, stopping);
            }
        }));
        var listener = new ChannelProbe { Started = loading => loading.Suspend() };
        var channel = Stack.NewChannel(Request("/long") with { Flags = LoadFlags.InhibitCaching });
        channel.Open(listener);
        await Eventually.TrueAsync(() => channel.Gate.IsSuspended);

        Clock.Advance(TimeSpan.FromMinutes(15));
        await Task.Delay(300);

        Assert.Equal("S", listener.Events);
        Assert.InRange(Volatile.Read(ref written), 0, Blocks * 3 / 4);
        await channel.Actor.Ask<ActorIdentity>(new Identify(0));
        channel.Resume();
        await listener.Stopped;
        Assert.Equal((null, Blocks << 16), (channel.Failure, listener.Body.Length));
    }

    [Fact]
    public async Task Random_orders_of_cancel_suspend_resume_and_redirect_keep_every_rule()
    {
        Web.On("/rr", Reply.Redirect("/r", 307)).On("/cut", Reply.Bytes(Large).BrokenAfter(100_000));
        await Parallel.ForAsync(0, 400, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (seed, _) =>
        {
            var random = new Random(seed);
            var (held, isCancelled, broken) = (0, false, new ConcurrentQueue<string>());
            var resumes = new ConcurrentQueue<Task>();
            using var group = Stack.NewGroup();
            var listener = new ChannelProbe { Started = channel => Act(channel, "start"), Received = channel => Act(channel, "data") };
            var sink = new RedirectProbe(redirect => Task.FromResult(Act(redirect.Channel, "redirect") > 0));
            var target = random.GetItems(["/", "/r", "/rr", "/cut"], 1)[0];
            var loading = Stack.NewChannel(Request(target) with { Group = group, Callbacks = new() { RedirectSinks = [sink] } });

            loading.Open(listener);
            await listener.Stopped;
            var heldAtStop = Volatile.Read(ref held);
            await Task.WhenAll(resumes);
            await group.WhenIdleAsync(default);

            Assert.Matches("^Sd*E$", listener.Events);
            Assert.Equal((seed, 0, ""), (seed, heldAtStop, string.Join(", ", broken)));
            Assert.True(loading.Response?.IsRedirect == true || Large.AsSpan().StartsWith(listener.Body));
            Assert.Equal(isCancelled, loading.Failure?.Error == LoadError.Cancelled);
            Assert.True(loading.Failure is not null || loading.Response.IsRedirect || listener.Body.Length == Large.Length);

            // Acting from inside a notification makes the order exact, so that the next one can be judged.
            int Act(Channel channel, string step)
            {
                if (Volatile.Read(ref held) > 0 || (isCancelled && step != "start"))
                {
                    broken.Enqueue(step);
                }

                Load[] handles = [channel, group];
                for (var actions = random.Next(3); actions > 0; actions--)
                {
                    var handle = handles[random.Next(2)];
                    if (random.Next(8) == 0)
                    {
                        isCancelled = true;
                        handle.Cancel();
                        continue;
                    }

                    Interlocked.Increment(ref held);
                    handle.Suspend();
                    resumes.Enqueue(ResumeAsync(handle, random.Next(3)));
                }

                return random.Next(5);
            }

            async Task ResumeAsync(Load handle, int delay)
            {
                await Task.Delay(delay, CancellationToken.None);
                Interlocked.Decrement(ref held);
                handle.Resume();
            }
        });
    }

    [Fact]
    public async Task Cancels_and_suspensions_from_another_thread_leave_one_stop_and_no_connection_taken()
    {
        var random = new Random(5);
        var limits = Stack.Limits with { ConnectionsPerHost = 1 };
        for (var round = 0; round < 200; round++)
        {
            var (channel, listener) =
                (Stack.NewChannel(Request("/r") with { Limits = limits, Record = round % 2 == 0 }), new ChannelProbe());
            channel.Open(listener);
            foreach (var act in new Action[] { channel.Suspend, () => channel.Cancel(), channel.Resume })
            {
                Thread.SpinWait(random.Next(20_000));
                act();
            }

            await listener.Stopped;
            Assert.Matches("^Sd*E$", listener.Events);
            channel.Exchange?.Dispose();
        }

        using var last = await Stack.FetchAsync(Request() with { Limits = limits });
        Assert.True(last.IsSuccess);
    }

    [Fact]
    public async Task A_listener_that_throws_fails_the_load_and_is_stopped()
    {
        var (channel, listener) = Open("/", new ChannelProbe { Received = _ => throw new FormatException("no") });

        await listener.Stopped;

        Assert.Equal(("SdE", LoadError.Faulted), (listener.Events, channel.Failure.Error));
        Assert.IsType<FormatException>(channel.Failure.Cause);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_end_of_the_stack_or_of_its_actor_system_stops_every_channel(bool isOrderly)
    {
        var (waiting, suspended) = (Open("/never"), Open("/", new ChannelProbe { Started = loading => loading.Suspend() }));
        await Eventually.TrueAsync(() => Web.Count("/never") == 1 && suspended.Channel.Gate.IsSuspended);

        await (isOrderly ? Stack.DisposeAsync().AsTask() : Stack.System.Terminate());
        await Task.WhenAll(waiting.Listener.Stopped, suspended.Listener.Stopped);

        Assert.Equal(
            ("SE", "SE", LoadError.Cancelled), (waiting.Listener.Events, suspended.Listener.Events, waiting.Channel.Failure.Error));
        Assert.Equal(LoadError.Cancelled, (await FailureAsync(Request())).Error);
    }

    [Fact]
    public async Task A_server_that_never_answers_times_out()
    {
        var fetch = FailureAsync(Request("/never"));
        await Eventually.TrueAsync(() => Web.Count("/never") == 1);

        Assert.Equal(new LoadFailure(LoadError.TimedOut, "The server did not answer within 30 s."), await Clock.RunUntilAsync(fetch));
    }

    private (Channel Channel, ChannelProbe Listener) Open(string target, ChannelProbe listener = null)
    {
        var channel = Stack.NewChannel(Request(target));
        channel.Open(listener ??= new ChannelProbe());
        return (channel, listener);
    }
}
