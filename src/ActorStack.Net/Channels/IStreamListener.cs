namespace ActorStack.Net.Channels;

/// <summary>
/// Receives a load: one start, any amount of data, and one stop, never two at a time. Nothing more is read from the network until a
/// returned task ends. An exception fails the load.
/// </summary>
public interface IStreamListener
{
    /// <summary>The head of the response is known, or the load failed without one and <see cref="Load.Failure"/> says why.</summary>
    ValueTask OnStartAsync(Channel channel);

    /// <summary>The next piece of the decoded body, valid until the returned task ends.</summary>
    ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data);

    /// <summary>The load is over. <see cref="Load.Failure"/> is null if it succeeded.</summary>
    void OnStop(Channel channel);
}
