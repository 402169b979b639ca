using System.Text;
using ActorStack.Core.Buffers;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Downloads;

/// <summary>
/// Finishes a recorded body that broke off, by ranges with <c>If-Range</c>, so that its record is that of a whole response.
/// </summary>
internal static class BrokenBody
{
    /// <summary>Whether the rest can be asked for, and be known to belong to the start.</summary>
    public static bool CanFinish(FetchResult result) =>
        result.Exchange is { Truncation: Truncation.Disconnect or Truncation.Time, Response.Status: 200, Body.Length: > 0 } exchange &&
        exchange.RequestHead.Span.StartsWith("GET "u8) && exchange.Response.Headers["Accept-Ranges"] != "none" &&
        FileVersion.Of(exchange.Response, null) is { Validator: not null } version &&
        (exchange.Response.ContentCodings.Count == 0 || (version.HasStrongTag && version.Encoding is not null));

    /// <summary>
    /// Takes over <paramref name="broken"/>, and returns the result to use and dispose in its place. If the body cannot be finished,
    /// that is still marked as truncated and holds a true start of the body.
    /// </summary>
    /// <param name="stack">The stack.</param>
    /// <param name="request">
    /// The request that gave the result. Its callbacks see the range requests too, and its limits hold for each.
    /// </param>
    /// <param name="broken">The result.</param>
    /// <param name="interval">A pause to keep between requests, or zero.</param>
    /// <param name="cancellation">Gives up.</param>
    public static async Task<FetchResult> FinishAsync(
        NetworkStack stack, LoadRequest request, FetchResult broken, TimeSpan interval, CancellationToken cancellation)
    {
        if (!CanFinish(broken))
        {
            return broken;
        }

        var (exchange, limits) = (broken.Exchange!, request.Limits ?? stack.Limits);
        var channel = broken.Channel;
        var rest = request with
        {
            Url = channel.Url,
            Method = "GET",
            Headers = channel.Hop.Headers,
            Body = default,
            Info = channel.Info,
            Limits = limits,
        };
        var options = new DownloadOptions { ChunkSize = long.MaxValue, Interval = interval };
        var download = new IncrementalDownload(stack, rest, options, () => new SpoolTarget(exchange, limits.MaxBodyBytes));
        if (await download.RunAsync(cancellation) is not null)
        {
            return broken;
        }

        if (exchange.WireBody != exchange.Body)
        {
            exchange.WireBody.Dispose();
            exchange.WireBody = AsOneChunk(exchange.Body);
        }

        exchange.Truncation = Truncation.None;
        if (!channel.IsDecoded)
        {
            return new FetchResult(channel, exchange.Body, null, Truncation.None);
        }

        broken.Body.Dispose();
        return await DecodeAsync(channel, exchange, limits);
    }

    private static ByteSpool AsOneChunk(ByteSpool payload)
    {
        var wire = new ByteSpool();
        wire.Write(Encoding.ASCII.GetBytes($"{payload.Length:x}\r\n"));
        payload.AsStream().CopyTo(wire.AsStream());
        wire.Write("\r\n0\r\n\r\n"u8);
        return wire;
    }

    private static async Task<FetchResult> DecodeAsync(Channel channel, HttpExchange exchange, LoadLimits limits)
    {
        var decoded = new ByteSpool();
        var reader = ContentDecoding.Decode(
            new StreamBodyReader(exchange.Body.AsStream()), exchange.Response.ContentCodings, limits.MaxDecodedBytes);
        try
        {
            while (await reader.ReadAsync(default) is { IsEmpty: false } data)
            {
                decoded.Write(data.Span);
            }

            return new FetchResult(channel, decoded, null, Truncation.None);
        }
        catch (LoadException e)
        {
            return new FetchResult(channel, decoded, e.Failure, e.Failure.Truncation);
        }
        finally
        {
            await reader.CloseAsync(null);
        }
    }

    private sealed class SpoolTarget : DownloadTarget
    {
        private readonly ByteSpool _body;
        private readonly long _maxBytes;

        public SpoolTarget(HttpExchange exchange, long maxBytes) =>
            (_body, _maxBytes, Version) = (exchange.Body, maxBytes, FileVersion.Of(exchange.Response, exchange.Response.ContentLength));

        public override long Length => _body.Length;

        public override void Append(ReadOnlySpan<byte> bytes) =>
            _body.Write(
                Length + bytes.Length <= _maxBytes ? bytes : throw new LoadException(LoadError.BodyTooLarge, "The body is too large."));

        public override void Read(long position, Span<byte> bytes) => _body.Read(position, bytes);

        // The recorded head describes the old version, so a new one cannot take its place.
        public override void Clear() =>
            throw new LoadException(LoadError.UnexpectedResponse, "The server will not send the rest of this body.");
    }
}
