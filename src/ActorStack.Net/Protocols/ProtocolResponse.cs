using System.Globalization;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Connections;
using ActorStack.Net.Http;

namespace ActorStack.Net.Protocols;

/// <summary>A head, and a body that has not been read yet. The body still has its content codings.</summary>
public sealed class ProtocolResponse
{
    private static readonly TimeSpan DiscardTime = TimeSpan.FromSeconds(5);

    /// <summary>A response whose body is in memory.</summary>
    public ProtocolResponse(ResponseHead head, ReadOnlyMemory<byte> body)
        : this(head, new MemoryReader(body))
    {
    }

    /// <summary>A response whose body is read from a stream, which the channel disposes.</summary>
    public ProtocolResponse(ResponseHead head, Stream body)
        : this(head, new StreamBodyReader(body))
    {
    }

    internal ProtocolResponse(ResponseHead head, BodyReader body) => (Head, Body) = (head, body);

    /// <summary>The status and the headers.</summary>
    public ResponseHead Head { get; }

    internal BodyReader Body { get; }

    internal ConnectionInfo? Connection { get; init; }

    internal HttpExchange? Exchange { get; init; }

    internal bool IsFromCache { get; init; }

    /// <summary>A 200 response with this type and body.</summary>
    public static ProtocolResponse Ok(string contentType, ReadOnlyMemory<byte> body) => new(OkHead(contentType, body.Length), body);

    internal static ResponseHead OkHead(string? contentType, long? length)
    {
        HeaderList headers = contentType is null ? [] : [new Header("Content-Type", contentType)];
        return new ResponseHead(
            200, length is { } known ? headers.With("Content-Length", known.ToString(CultureInfo.InvariantCulture)) : headers, "OK");
    }

    /// <summary>
    /// Closes a delivered response through <paramref name="outermost"/>, the last stage that the channel put on its body.
    /// </summary>
    internal async ValueTask FinishAsync(BodyReader outermost, Channel channel, CancellationToken abort)
    {
        // A decoder stops at the end of its stream or at damage, which is not yet the end of the body.
        if (channel.IsDecoded && !channel.IsCancelled && (channel.Failure is null || Body.IsKept))
        {
            await DrainAsync(abort);
        }

        await outermost.CloseAsync(channel.Failure);
    }

    /// <summary>Closes a response that nobody will be given, after reading the rest if the cache or an archive keeps it.</summary>
    internal async ValueTask DiscardAsync(Channel channel, TimeProvider time, CancellationToken abort)
    {
        if (Body.IsKept)
        {
            using var patience = new CancellationTokenSource(DiscardTime, time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, abort);
            await DrainAsync(either.Token);
        }

        await Body.CloseAsync(channel.Failure);
    }

    private async ValueTask DrainAsync(CancellationToken cancellation)
    {
        try
        {
            while (!(await Body.ReadAsync(cancellation)).IsEmpty)
            {
            }
        }
        catch (Exception e) when (e is LoadException or OperationCanceledException or IOException)
        {
            // The stages that keep the body have seen this too, and the listener has had all that it will get.
        }
    }
}
