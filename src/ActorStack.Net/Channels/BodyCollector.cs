using ActorStack.Core.Buffers;
using ActorStack.Core.Ownership;

namespace ActorStack.Net.Channels;

/// <summary>
/// The listener behind <see cref="NetworkStack.FetchAsync(LoadRequest, CancellationToken)"/>, which keeps the whole body.
/// </summary>
internal sealed class BodyCollector : IStreamListener
{
    private readonly TaskCompletionSource<FetchResult> _result = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenRegistration _onCancel;
    private ByteSpool? _ownBody;

    public static Task<FetchResult> FetchAsync(Channel channel, CancellationToken cancellation)
    {
        var collector = new BodyCollector { _onCancel = cancellation.UnsafeRegister(static load => ((Channel)load!).Cancel(), channel) };
        channel.Open(collector);
        return collector._result.Task;
    }

    public ValueTask OnStartAsync(Channel channel)
    {
        // A recorded body that needs no decoding is in the exchange already.
        _ownBody = channel.Exchange is null || channel.IsDecoded ? new ByteSpool(channel.ContentLength ?? 0) : null;
        Owners.Own(channel, _ownBody, "body");
        return default;
    }

    public ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        _ownBody?.Write(data.Span);
        return default;
    }

    public void OnStop(Channel channel)
    {
        // A part of a multipart body has ended, and the next will replace it.
        if (channel.IsPending)
        {
            _ownBody?.Dispose();
            return;
        }

        _onCancel.Dispose();
        _result.SetResult(new FetchResult(channel, _ownBody ?? channel.Exchange!.Body, channel.Failure, channel.Truncation));
    }
}
