using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Channels;

public sealed class LoadGroupTests : NetTest
{
    public LoadGroupTests() => Web.On("/", Reply.Text("ok")).On("/never", Reply.Never()).On("/r", Reply.Redirect("/"));

    [Fact]
    public async Task Background_loads_are_members_but_are_neither_counted_nor_observed_nor_waited_for()
    {
        var (gate, observer) = (new TaskCompletionSource(), new LoadProbe());
        Web.On("/held", Reply.Text("ok").After(gate.Task));
        using var group = Stack.NewGroup();
        group.Observe(observer);
        var (_, background) = (Open(group, "/held"), Open(group, "/never", LoadFlags.Background));
        Assert.Equal((1, 2, true), (group.ActiveCount, group.Requests.Count, group.IsPending));

        gate.SetResult();
        await group.WhenIdleAsync();

        Assert.Equal([$"start {Web.Url("/held")}", $"stop {Web.Url("/held")}"], observer.Events);
        Assert.Equal((0, background, false), (group.ActiveCount, group.Requests.Single(), group.IsPending));
    }

    [Fact]
    public async Task A_cancel_reaches_nested_groups_and_background_loads_and_the_group_can_be_used_again()
    {
        var observer = new LoadProbe();
        using var page = Stack.NewGroup("page");
        using var frame = Stack.NewGroup("frame", page);
        page.Observe(observer);
        Channel[] channels = [Open(frame, "/never"), Open(frame, "/never", LoadFlags.Background)];
        Assert.Equal((1, frame), (page.ActiveCount, page.Requests.Single()));

        page.Cancel("stop");
        await Eventually.TrueAsync(() => page.Requests.Count == 0);
        await page.WhenIdleAsync();

        Assert.All<Load>([page, frame, .. channels], load => Assert.Equal("stop", load.Failure.Reason));
        Assert.Equal(["start frame", "stop frame cancelled"], observer.Events);
        Assert.Equal(("ok", null), (await TextAsync(Request() with { Group = frame }), page.Failure));
    }

    [Fact]
    public async Task A_suspended_group_holds_the_loads_that_join_it_or_its_children()
    {
        using var page = Stack.NewGroup();
        using var frame = Stack.NewGroup(parent: page);
        page.Suspend();

        var fetches = Task.WhenAll(TextAsync(Request() with { Group = page }), TextAsync(Request() with { Group = frame }));
        await Task.Delay(100);

        Assert.Equal(0, Web.Connections);
        page.Resume();
        Assert.Equal(["ok", "ok"], await fetches);
        Assert.Throws<InvalidOperationException>(page.Resume);
    }

    [Fact]
    public void Members_take_the_default_flags_and_those_of_the_default_request()
    {
        using var group = Stack.NewGroup();
        group.DefaultFlags = LoadFlags.Anonymous;

        var early = Open(group, "/never", LoadFlags.FreshConnection);
        Assert.Equal(LoadFlags.FreshConnection | LoadFlags.Anonymous, group.Flags);
        var document = Open(group, "/never", LoadFlags.Document | LoadFlags.BypassCache | LoadFlags.TrrFirst);
        var image = Open(group, "/never", LoadFlags.TrrDisabled);

        Assert.Same(document, group.DefaultRequest);
        Assert.Equal(LoadFlags.FreshConnection | LoadFlags.Anonymous, early.Flags);
        Assert.Equal(LoadFlags.Document | LoadFlags.BypassCache | LoadFlags.TrrFirst, document.Flags);
        Assert.Equal(LoadFlags.Anonymous | LoadFlags.BypassCache | LoadFlags.TrrDisabled, image.Flags);
        group.DefaultRequest = null;
        Assert.Equal(LoadFlags.BypassCache | LoadFlags.TrrFirst, group.Flags);
    }

    [Fact]
    public void An_initial_document_ends_the_page_before_it()
    {
        using var group = Stack.NewGroup();

        var (old, next) = (Open(group, "/never", LoadFlags.Document), Open(group, "/never", LoadFlags.InitialDocument));

        Assert.Equal((LoadError.Cancelled, null, next), (old.Failure.Error, next.Failure, group.DefaultRequest));
    }

    [Fact]
    public async Task Each_missing_callback_is_taken_from_the_group_and_then_its_parent()
    {
        var (ofParent, ofChannel, progress) = (new RedirectProbe(follows: true), new RedirectProbe(follows: true), 0L);
        using var page = Stack.NewGroup();
        using var frame = Stack.NewGroup(parent: page);
        page.Callbacks = new LoadCallbacks { RedirectSinks = [ofParent] };
        frame.Callbacks = new LoadCallbacks { OnProgress = (_, count, _) => progress += count };

        await TextAsync(Request("/r") with { Group = frame });
        await TextAsync(Request("/r") with { Group = frame, Callbacks = new LoadCallbacks { RedirectSinks = [ofChannel] } });

        Assert.Equal((1, 1, 4), (ofParent.Asked.Count, ofChannel.Asked.Count, progress));
    }

    [Fact]
    public async Task A_discarded_group_cancels_its_members_and_all_that_join_it()
    {
        var group = Stack.NewGroup();
        var pending = Open(group, "/never");
        group.Suspend();

        group.Dispose();

        await group.WhenIdleAsync();
        Assert.Equal(
            (LoadError.Cancelled, LoadError.Cancelled),
            (pending.Failure.Error, (await FailureAsync(Request() with { Group = group })).Error));
    }

    private Channel Open(LoadGroup group, string target, LoadFlags flags = default)
    {
        var channel = Stack.NewChannel(Request(target) with { Group = group, Flags = flags });
        channel.Open(new ChannelProbe());
        return channel;
    }
}
