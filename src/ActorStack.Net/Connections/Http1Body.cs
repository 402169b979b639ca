using ActorStack.Core.Buffers;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Connections;

/// <summary>The body of an HTTP/1 response, lent straight from its connection's buffer.</summary>
internal sealed class Http1Body(Connection connection, ReadBuffer input, BodyFraming framing, Watchdog watchdog) : BodyReader
{
    // Chunk extensions could otherwise fill the disk under a body that stays within its limit.
    private const long FramingPerByte = 32;

    private long _remaining = framing.Length ?? long.MaxValue;
    private long _framingCredit = 16 * ChunkDecoder.MaxFraming;
    private ChunkDecoder _chunks;
    private ByteSpool? _wire;
    private bool _sawEnd;

    private bool IsDone => _sawEnd || _remaining == 0 || _chunks.IsDone;

    /// <summary>For a chunked body, a spool that will get its bytes with their framing; otherwise null.</summary>
    public ByteSpool? KeepFraming() => _wire = framing.IsChunked ? new ByteSpool() : null;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        while (!IsDone)
        {
            if (input.Length == 0 && !await input.FillAsync(cancellation))
            {
                _sawEnd = framing is { Length: null, IsChunked: false } || _chunks.HasAllData ? true : throw CutShort();
            }
            else if (TakeBuffered() is { IsEmpty: false } data)
            {
                watchdog.Received(data.Length);
                return data;
            }
        }

        return default;
    }

    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        // The small body of a redirect has usually come with its head, and skipping it saves the connection.
        if (failure is null && _wire is null)
        {
            SkipBuffered();
        }

        var isReusable = framing.KeepsAlive && IsDone && !_sawEnd && input.Length == 0;
        input.Release();
        connection.Pool.EndTurn(connection, isReusable);
        return default;
    }

    private void SkipBuffered()
    {
        try
        {
            while (!IsDone && input.Length > 0)
            {
                TakeBuffered();
            }
        }
        catch (LoadException)
        {
            // Nobody wants these bytes, so their damage costs only the connection.
            _sawEnd = true;
        }
    }

    private ReadOnlyMemory<byte> TakeBuffered()
    {
        if (!framing.IsChunked)
        {
            var data = input.Take((int)Math.Min(input.Length, _remaining));
            _remaining -= data.Length;
            return data;
        }

        var consumed = input.Take(_chunks.Next(input.Span, out var dataLength));
        _framingCredit += (dataLength * FramingPerByte) - consumed.Length;
        _wire?.Write(consumed.Span);
        return _framingCredit >= 0
            ? consumed[^dataLength..]
            : throw new LoadException(LoadError.MalformedResponse, "The body is nearly all chunk framing.");
    }

    private LoadException CutShort() => new(LoadError.ConnectionReset, framing.Length is { } length
        ? $"The connection ended after {length - _remaining} of the body's {length} bytes."
        : "The connection ended before the last chunk of the body.");
}
