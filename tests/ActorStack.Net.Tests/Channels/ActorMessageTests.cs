using ActorStack.Core.Configuration;
using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Tests.Channels;

/// <summary>The stack inside somebody else's actor system, driven by messages alone.</summary>
public sealed class ActorMessageTests()
    : Akka.TestKit.Xunit.TestKit(StackSettings.Default.WithHocon("akka.test.single-expect-default = 120 s").AkkaConfig)
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(100);

    [Fact]
    public async Task An_actor_verifies_the_redirect_and_gets_each_piece_only_after_consuming_the_last()
    {
        await using var web = new FakeWeb().On("/", Reply.Redirect("/end")).On("/end", Reply.Text("abcd", "text/html").Chunked(2));
        await using var stack = await StartAsync();
        var callbacks = new LoadCallbacks { RedirectSinks = [new ActorRedirectSink(TestActor)] };

        stack.Channels.Tell(new OpenChannel(new LoadRequest(WebUrl.Parse(web.Url())) { Callbacks = callbacks }), TestActor);

        Assert.Equal(web.Url("/end"), (await ExpectMsgAsync<Redirect>()).To.Href);
        LastSender.Tell(new RedirectVerdict(Follow: true));
        Assert.Equal(200, (await ExpectMsgAsync<ChannelStarted>()).Channel.Response.Status);
        var channel = LastSender;
        Assert.Equal("ab"u8.ToArray(), (await ExpectMsgAsync<DataAvailable>()).Data.ToArray());
        await ExpectNoMsgAsync(Moment);
        channel.Tell(new SuspendLoad());
        channel.Tell(new DataConsumed());
        await ExpectNoMsgAsync(Moment);
        channel.Tell(new ResumeLoad());
        Assert.Equal("cd"u8.ToArray(), (await ExpectMsgAsync<DataAvailable>()).Data.ToArray());
        channel.Tell(new ResumeLoad(), TestActor);
        await ExpectMsgAsync<Status.Failure>();
        channel.Tell(new CancelLoad("done"));
        Assert.Equal("done", (await ExpectMsgAsync<ChannelStopped>()).Failure.Reason);
    }

    [Fact]
    public async Task A_groups_actor_reports_its_members_and_a_listener_that_stops_cancels_its_load()
    {
        await using var web = new FakeWeb().On("/", Reply.Never());
        await using var stack = await StartAsync();
        using var group = stack.NewGroup();
        var (listener, request) = (CreateTestProbe(), new LoadRequest(WebUrl.Parse(web.Url())) { Group = group });
        group.Actor.Tell(new ObserveGroup(TestActor));

        stack.Channels.Tell(new OpenChannel(request), listener);
        await ExpectMsgAsync<LoadStarted>();
        await Eventually.TrueAsync(() => web.Requests.Count == 1);
        Sys.Stop(listener);
        Assert.Equal("The listener has stopped.", (await ExpectMsgAsync<LoadStopped>()).Failure.Reason);

        var fetch = stack.FetchAsync(request);
        await ExpectMsgAsync<LoadStarted>();
        group.Actor.Tell(new CancelLoad("by message"));
        using var result = await fetch;
        Assert.Equal("by message", result.Failure.Reason);
    }

    private Task<NetworkStack> StartAsync() => NetworkStack.StartAsync(
        StackSettings.Default.With("net.allow-net", ["127.0.0.1"]), new NetworkStackSetup { System = Sys, Environment = _ => null });
}
