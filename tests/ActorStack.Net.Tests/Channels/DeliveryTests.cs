using System.Runtime.CompilerServices;
using ActorStack.Net.Channels;
using ActorStack.TestKit;
using ActorStack.TestKit.Probes;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Tests.Channels;

public sealed class DeliveryTests : NetTest
{
    private static readonly byte[] Large = Noise(300_000);

    public DeliveryTests() => Web.On("/", Reply.Bytes(Large));

    [Theory]
    [InlineData(null, "text/css;charset=koi8-r", "text/css;charset=koi8-r")]
    [InlineData("Text/HTML", "text/css;charset=koi8-r", "text/html;charset=koi8-r")]
    [InlineData("text/html;charset=utf-8", "text/css;charset=koi8-r", "text/html;charset=utf-8")]
    [InlineData(null, null, "text/html")]
    [InlineData("*/*", null, "text/html")]
    [InlineData("text/plain", null, "text/plain")]
    public async Task The_type_is_the_declared_one_then_the_hint_then_the_sniffed_one(string? declared, string? hint, string expected)
    {
        Web.On("/typed", Reply.Text("<html>hello", declared));
        var (channel, listener) = (Stack.NewChannel(Request("/typed")), new ChannelProbe());
        channel.ContentType = hint is null ? null : MimeType.Parse(hint);

        channel.Open(listener);
        await listener.Stopped;

        Assert.Equal(expected, channel.ContentType.ToString());
    }

    [Theory]
    [InlineData(LoadFlags.None, "Resolving Connecting RequestSent Receiving")]
    [InlineData(LoadFlags.Background, "")]
    public async Task Status_is_told_in_order_except_in_the_background_and_progress_always(LoadFlags flags, string expected)
    {
        var (statuses, progress) = (new List<LoadStatus>(), new List<(long, long?)>());
        var callbacks = new LoadCallbacks
        {
            OnStatus = (_, status) => statuses.Add(status),
            OnProgress = (_, count, total) => progress.Add((count, total)),
        };

        await TextAsync(Request(Web.Url("/", "a.test")) with { Flags = flags, Callbacks = callbacks });

        Assert.Equal((expected, (Large.Length, Large.Length)), (string.Join(' ', statuses), progress[^1]));
    }

    [Fact]
    public async Task A_stopped_channel_lets_go_of_its_callbacks()
    {
        var (channel, listener, callbacks) = OpenWithCallbacks();
        await listener.Stopped;

        await Eventually.TrueAsync(() =>
        {
            GC.Collect();
            return !callbacks.IsAlive;
        });
        Assert.Null(channel.Failure);
    }

    [Theory]
    [InlineData(LoadFlags.None, "S", "^Sd+E$")]
    [InlineData(LoadFlags.Targeted, "SE", "^$")]
    public async Task A_body_can_be_retargeted_unless_its_listener_is_final(LoadFlags flags, string first, string second)
    {
        var (channel, other) = (Stack.NewChannel(Request() with { Flags = flags }), new ChannelProbe());
        var listener = new ChannelProbe { Started = starting => starting.Retarget(other) };

        channel.Open(listener);
        await Task.WhenAny(listener.Stopped, other.Stopped);

        Assert.Equal((first, flags == LoadFlags.None), (listener.Events, channel.Flags.HasFlag(LoadFlags.RetargetedDocument)));
        Assert.Matches(second, other.Events);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public async Task With_the_replace_flag_each_part_has_its_own_start_and_stop(int chunk)
    {
        const string Parts =
            "preamble\r\n--cut\r\nContent-Type: text/plain\r\n\r\none\r\n--cut\nContent-Type: text/html\n\n<p>two--cu\n--cut--\r\n";
        Web.On("/parts", Reply.Text(Parts, "multipart/x-mixed-replace; boundary=cut").Chunked(chunk));
        var types = new List<string>();
        var listener = new ChannelProbe { Started = part => types.Add(part.ContentType.Essence) };

        Stack.NewChannel(Request("/parts") with { Flags = LoadFlags.Replace }).Open(listener);
        await listener.Stopped;

        Assert.Matches("^Sd+ESd+E$", listener.Events);
        Assert.Equal(("text/plain text/html", "one<p>two--cu"), (string.Join(' ', types), Latin1(listener.Body)));
        Assert.Equal("<p>two--cu", await TextAsync(Request("/parts") with { Flags = LoadFlags.Replace }));
        Assert.Equal(Parts, await TextAsync("/parts"));
    }

    [Fact]
    public async Task A_body_can_be_read_as_a_stream_that_throws_where_it_broke_off()
    {
        Web.On("/cut", Reply.Bytes(Large).BrokenAfter(200_000));
        var copy = new MemoryStream();

        await using var body = await Stack.NewChannel(Request("/cut")).OpenStreamAsync();
        var error = await Assert.ThrowsAsync<LoadException>(() => body.CopyToAsync(copy));

        Assert.Equal(LoadError.ConnectionReset, error.Failure.Error);
        Assert.Equal(Large[..200_000], copy.ToArray());
    }

    [Fact]
    public async Task Closing_the_stream_cancels_the_load()
    {
        var channel = Stack.NewChannel(Request());

        await (await channel.OpenStreamAsync()).DisposeAsync();

        await Eventually.TrueAsync(() => !channel.IsPending);
        Assert.Equal(LoadError.Cancelled, channel.Failure.Error);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (Channel, ChannelProbe, WeakReference) OpenWithCallbacks()
    {
        var (sink, listener) = (new RedirectProbe(follows: true), new ChannelProbe());
        var channel = Stack.NewChannel(Request() with { Callbacks = new LoadCallbacks { RedirectSinks = [sink] } });
        channel.Open(listener);
        return (channel, listener, new WeakReference(sink));
    }
}
