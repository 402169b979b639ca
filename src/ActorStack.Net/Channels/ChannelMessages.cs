using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>
/// Sent to <see cref="NetworkStack.Channels"/>, opens a channel whose listener is the sender. The sender gets
/// <see cref="ChannelStarted"/>, any number of <see cref="DataAvailable"/> and <see cref="ChannelStopped"/> from the channel's actor.
/// If the sender stops, the load is cancelled.
/// </summary>
public sealed class OpenChannel(LoadRequest request) : INoSerializationVerificationNeeded
{
    /// <summary>What to load.</summary>
    public LoadRequest Request => request;
}

/// <summary>The head of the response is known, or the load has failed without one.</summary>
public sealed class ChannelStarted : INoSerializationVerificationNeeded
{
    internal ChannelStarted(Channel channel) => Channel = channel;

    /// <summary>The handle, which describes the response.</summary>
    public Channel Channel { get; }
}

/// <summary>A piece of the body. The next is not read until the listener replies with <see cref="DataConsumed"/>.</summary>
public sealed class DataAvailable : INoSerializationVerificationNeeded
{
    internal DataAvailable(Channel channel, ReadOnlyMemory<byte> data) => (Channel, Data) = (channel, data);

    /// <summary>The handle.</summary>
    public Channel Channel { get; }

    /// <summary>The bytes, which the listener may keep.</summary>
    public ReadOnlyMemory<byte> Data { get; }
}

/// <summary>The reply to <see cref="DataAvailable"/>, which asks for more.</summary>
public sealed class DataConsumed : INoSerializationVerificationNeeded;

/// <summary>The load is over.</summary>
public sealed class ChannelStopped : INoSerializationVerificationNeeded
{
    internal ChannelStopped(Channel channel, LoadFailure? failure) => (Channel, Failure) = (channel, failure);

    /// <summary>The handle.</summary>
    public Channel Channel { get; }

    /// <summary>Why it failed, or null.</summary>
    public LoadFailure? Failure { get; }
}
