using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Tests.Channels;

/// <summary>The stack inside somebody else's actor system, driven by messages alone.</summary>
public sealed class ActorMessageTests
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(100);

    [Fact]
    public async Task An_actor_verifies_the_redirect_and_gets_the_body()
    {
        await using var web = new FakeWeb().On("/", Reply.Redirect("/end")).On("/end", Reply.Text("abcd").Chunked(2));
        await using var kit = await StackTestKit.StartAsync();

        kit.Open(new LoadRequest(WebUrl.Parse(web.Url())) { Callbacks = new() { RedirectSinks = [new ActorRedirectSink(kit.TestActor)] } });

        Assert.Equal(web.Url("/end"), (await kit.ExpectMsgAsync<Redirect>()).To.Href);
        kit.LastSender.Tell(new RedirectVerdict(follow: true));
        Assert.Equal(200, (await kit.ExpectMsgAsync<ChannelStarted>()).Channel.Response.Status);
        var (body, failure) = await kit.ExpectBodyAsync();
        Assert.Equal("abcd"u8.ToArray(), body);
        Assert.Null(failure);
        await Assert.ThrowsAsync<InvalidOperationException>(async () => await kit.ExpectMsgAsync<ChannelStopped>(Moment));
    }

    [Fact]
    public async Task Each_piece_comes_only_after_the_last_was_consumed_and_commands_are_obeyed()
    {
        await using var web = new FakeWeb().On("/", Reply.Text("abcd", "text/html").Chunked(2));
        await using var kit = await StackTestKit.StartAsync();
        kit.Open(new LoadRequest(WebUrl.Parse(web.Url())));
        await kit.ExpectMsgAsync<ChannelStarted>();
        var channel = kit.LastSender;

        await kit.ExpectMsgAsync<DataAvailable>();
        await kit.ExpectNoMsgAsync(Moment);
        channel.Tell(new SuspendLoad());
        channel.Tell(new DataConsumed());
        await kit.ExpectNoMsgAsync(Moment);
        channel.Tell(new ResumeLoad());
        await kit.ExpectMsgAsync<DataAvailable>();
        channel.Tell(new ResumeLoad(), kit.TestActor);
        await kit.ExpectMsgAsync<Status.Failure>();
        channel.Tell(new CancelLoad("done"));

        Assert.Equal("done", (await kit.ExpectMsgAsync<ChannelStopped>()).Failure.Reason);
    }

    [Fact]
    public async Task A_groups_actor_reports_its_members_and_a_listener_that_stops_cancels_its_load()
    {
        await using var web = new FakeWeb().On("/", Reply.Never());
        await using var kit = await StackTestKit.StartAsync();
        using var group = kit.Stack.NewGroup();
        var (listener, request) = (kit.CreateTestProbe(), new LoadRequest(WebUrl.Parse(web.Url())) { Group = group });
        group.Actor.Tell(new ObserveGroup(kit.TestActor));

        kit.Stack.Channels.Tell(new OpenChannel(request), listener);
        await kit.ExpectMsgAsync<LoadStarted>();
        await Eventually.TrueAsync(() => web.Requests.Count == 1);
        kit.Sys.Stop(listener);
        Assert.Equal("The listener has stopped.", (await kit.ExpectMsgAsync<LoadStopped>()).Failure.Reason);

        var fetch = kit.Stack.FetchAsync(request);
        await kit.ExpectMsgAsync<LoadStarted>();
        group.Actor.Tell(new CancelLoad("by message"));
        using var result = await fetch;
        Assert.Equal("by message", result.Failure.Reason);
    }
}
