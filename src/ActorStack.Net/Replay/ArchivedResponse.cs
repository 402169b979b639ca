using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;

namespace ActorStack.Net.Replay;

/// <summary>A response read back from WARC records. Its body has no chunk framing, and still has its content codings.</summary>
internal sealed record ArchivedResponse(ResponseHead Head, ByteSpool Body) : IDisposable
{
    private const int UsualHeadBytes = 8 << 10, MaxHeadBytes = 4 << 20;

    /// <param name="payload">A response or resource record.</param>
    /// <param name="revisit">A later record that refers to it. Its head is the newer one, unless it only says "not modified".</param>
    public static ArchivedResponse From(WarcRecord payload, WarcRecord? revisit = null)
    {
        var (head, start) = ReadHead(payload);
        head ??= ProtocolResponse.OkHead(payload.Fields["Content-Type"], payload.Block.Length);

        // Some writers store the body joined and leave the header that says it is chunked.
        var body = (head.IsChunked ? Copy(payload.Block, start, isChunked: true) : null) ?? Copy(payload.Block, start, isChunked: false)!;
        return new ArchivedResponse(revisit is not null && ReadHead(revisit).Head is { Status: not 304 } newer ? newer : head, body);
    }

    /// <summary>The body without its content codings, up to a size or to where it is damaged.</summary>
    public async Task<byte[]> DecodeAsync(int maxBytes, CancellationToken cancellation)
    {
        var decoded = new MemoryStream();
        var reader = new LimitedReader(
            ContentDecoding.Decode(new StreamBodyReader(Body.AsStream()), Head.ContentCodings, maxBytes), maxBytes, "body");
        try
        {
            while (await reader.ReadAsync(cancellation) is { IsEmpty: false } chunk)
            {
                decoded.Write(chunk.Span);
            }
        }
        catch (LoadException)
        {
            // The crawl has recorded that this body is incomplete, and a browser too would show what there is.
        }
        finally
        {
            await reader.CloseAsync(null);
        }

        return decoded.ToArray();
    }

    /// <summary>Hands the body over to a channel, which disposes it.</summary>
    public ProtocolResponse ToProtocolResponse() => new(Head, Body.AsStream(ownsSpool: true));

    public void Dispose() => Body.Dispose();

    private static (ResponseHead? Head, int Length) ReadHead(WarcRecord record)
    {
        foreach (var size in record.Type == "resource" ? [] : new[] { UsualHeadBytes, MaxHeadBytes })
        {
            var bytes = new byte[Math.Min(size, record.Block.Length)];
            record.Block.Read(0, bytes);
            for (var start = Math.Max(ResponseHeadParser.FindStart(bytes), 0); ;)
            {
                var length = ResponseHeadParser.FindEnd(bytes.AsSpan(start));
                if (length < 0 && bytes.Length < record.Block.Length)
                {
                    break;
                }

                // Writers that record the connection keep interim responses, such as 100 Continue and 103 Early Hints.
                var end = length < 0 ? bytes.Length : start + length;
                var head = ResponseHead.Parse(bytes.AsSpan(start..end));
                if (head is not { Status: >= 100 and < 200 } || !bytes.AsSpan(end).StartsWith("HTTP/"u8))
                {
                    return head is null ? (null, 0) : (head, end);
                }

                start = end;
            }
        }

        return (null, 0);
    }

    /// <summary>The block from <paramref name="start"/> on; null when it should be chunked and is not.</summary>
    private static ByteSpool? Copy(ByteSpool block, long start, bool isChunked)
    {
        var body = new ByteSpool(block.Length - start);
        var chunks = new ChunkDecoder();
        try
        {
            foreach (var piece in block.Chunks())
            {
                var bytes = piece.Span[(int)Math.Min(start, piece.Length)..];
                start -= piece.Length - bytes.Length;
                while (!bytes.IsEmpty && !chunks.IsDone)
                {
                    var length = bytes.Length;
                    var used = isChunked ? chunks.Next(bytes, out length) : length;
                    body.Write(bytes[(used - length)..used]);
                    bytes = bytes[used..];
                }
            }
        }
        catch (LoadException)
        {
            // What came before the damage is kept.
        }

        if (isChunked && body.Length == 0 && !chunks.IsDone)
        {
            body.Dispose();
            return null;
        }

        return body;
    }
}
