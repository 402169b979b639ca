using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>Turns a channel's notifications into messages, with one piece of data in flight at a time.</summary>
internal sealed class ActorListener(IActorRef target) : IStreamListener
{
    private volatile TaskCompletionSource? _consumed;

    public IActorRef Target => target;

    public ValueTask OnStartAsync(Channel channel)
    {
        target.Tell(new ChannelStarted(channel), channel.Actor);
        return default;
    }

    public async ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        var consumed = _consumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        target.Tell(new DataAvailable(channel, data.ToArray()), channel.Actor);
        await consumed.Task.WaitAsync(channel.Aborted);
    }

    public void OnStop(Channel channel) => target.Tell(new ChannelStopped(channel, channel.Failure), channel.Actor);

    public void Acknowledge() => _consumed?.TrySetResult();
}
