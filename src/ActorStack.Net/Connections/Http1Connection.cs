using System.Buffers;
using System.Net.Sockets;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Proxies;

namespace ActorStack.Net.Connections;

/// <summary>Speaks HTTP/1.1 on a stream, one exchange at a time.</summary>
internal sealed class Http1Connection(Route route, ConnectionInfo info, ConnectionPool pool, Socket socket, Stream stream, int maxHeadBytes)
    : Connection(route, info, pool)
{
    private const int MaxBodyInFirstWrite = 16 << 10;

    private readonly ReadBuffer _input = new(stream);
    private bool _isUsed;

    public override async ValueTask<WireResponse> SendAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var (hop, wasUsed) = (request.Hop, _isUsed);
        _isUsed = true;

        // Whatever is waiting on an idle connection, its end or stray bytes, is not the answer to this request.
        if (wasUsed && socket.Poll(0, SelectMode.SelectRead))
        {
            throw new UnansweredException(
                new LoadFailure(LoadError.ConnectionReset, "The server had closed the idle connection."), wasSent: false);
        }

        var isWritten = await WriteAsync(request, cancellation);
        hop.Report(LoadStatus.RequestSent);
        var head = await new Http1HeadReader(_input, Route, maxHeadBytes, isFirst: !wasUsed).ReadAsync(cancellation);
        if (wasUsed && head.Status == 408)
        {
            throw new UnansweredException(
                new LoadFailure(LoadError.TimedOut, "The server had timed the idle connection out."), wasSent: false);
        }

        hop.Report(LoadStatus.Receiving);
        var framing = BodyFraming.Of(head, hop.Method);
        return new WireResponse(
            head, new Http1Body(this, _input, framing with { KeepsAlive = framing.KeepsAlive && isWritten }, hop.Channel.Watchdog), Info);
    }

    public override void Dispose()
    {
        stream.Dispose();
        _input.Release();
    }

    /// <summary>Returns false if the server stopped reading, which it may do after it has answered.</summary>
    private async ValueTask<bool> WriteAsync(OutgoingRequest request, CancellationToken cancellation)
    {
        var (url, body) = (request.Hop.Url, request.Hop.Body);
        var (target, extra) = Route.IsForwarded
            ? (url.WithoutCredentials().WithoutFragment().Href, ProxyTunnel.AuthorizationLine(Route.Proxy))
            : (url.PathAndQuery, "");
        var headLength = request.Write([], target, extra);
        var bodyStart = body[..Math.Min(body.Length, MaxBodyInFirstWrite)];
        var buffer = ArrayPool<byte>.Shared.Rent(headLength + bodyStart.Length);
        try
        {
            request.Write(buffer, target, extra);
            bodyStart.CopyTo(buffer.AsMemory(headLength));
            await stream.WriteAsync(buffer.AsMemory(0, headLength + bodyStart.Length), cancellation);
            for (var rest = body[bodyStart.Length..]; !rest.IsEmpty; rest = rest[Math.Min(rest.Length, 64 << 10)..])
            {
                await stream.WriteAsync(rest[..Math.Min(rest.Length, 64 << 10)], cancellation);
                request.Hop.Channel.Watchdog.AwaitHead();
            }

            return true;
        }
        catch (IOException)
        {
            return false;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
