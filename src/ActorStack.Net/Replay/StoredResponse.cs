using System.Globalization;
using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;

namespace ActorStack.Net.Replay;

/// <summary>The HTTP response in a WARC record.</summary>
/// <param name="Head">Its status line and headers.</param>
/// <param name="Payload">Its body with its content codings, without chunk framing.</param>
internal sealed record StoredResponse(ResponseHead Head, ByteSpool Payload) : IDisposable
{
    private const int MaxHeadBytes = 4 << 20;
    private const int MaxChunkLineBytes = 4096;

    /// <summary>Null when the block does not begin with a response head.</summary>
    public static StoredResponse? Read(WarcRecord record)
    {
        var block = record.Block;
        var start = block.TryGetMemory(out var whole) ? whole.Span : Slice(block, 0, new byte[MaxHeadBytes]);
        var headLength = LengthOfHead(start);
        if (ResponseHead.Parse(start[..headLength]) is not { } head)
        {
            return null;
        }

        var payload = new ByteSpool(block.Length - headLength);
        if (!head.IsChunked || !TryCopyChunks(block, headLength, payload))
        {
            Copy(block, headLength, block.Length - headLength, payload);
        }

        return new StoredResponse(head, payload);
    }

    /// <summary>The response for an interceptor to give. The channel then owns the payload.</summary>
    public ProtocolResponse ToProtocolResponse() => new(Head, Payload.AsStream(ownsSpool: true));

    public void Dispose() => Payload.Dispose();

    private static int LengthOfHead(ReadOnlySpan<byte> bytes)
    {
        for (var end = 0; bytes[end..].IndexOf((byte)'\n') is >= 0 and var length;)
        {
            var isBlank = end > 0 && bytes.Slice(end, length) is [] or [(byte)'\r'];
            end += length + 1;
            if (isBlank)
            {
                return end;
            }
        }

        return bytes.Length;
    }

    // False when the body does not begin with a chunk: some writers remove the framing and keep the header.
    private static bool TryCopyChunks(ByteSpool block, long start, ByteSpool payload)
    {
        Span<byte> buffer = stackalloc byte[MaxChunkLineBytes];
        for (var position = start; ;)
        {
            var ahead = Slice(block, position, buffer);
            var line = ahead.TrimStart("\r\n"u8);
            var (lineEnd, digits) = (line.IndexOf((byte)'\n'), line.IndexOfAny(";\r\n \t"u8));
            if (lineEnd < 0 || !long.TryParse(line[..digits], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var size) || size < 0)
            {
                return position > start;
            }

            position += ahead.Length - line.Length + lineEnd + 1;
            size = Math.Min(size, block.Length - position);
            if (size == 0)
            {
                return true;
            }

            Copy(block, position, size, payload);
            position += size;
        }
    }

    private static void Copy(ByteSpool source, long position, long length, ByteSpool target)
    {
        Span<byte> buffer = stackalloc byte[16 << 10];
        for (var end = position + length; position < end; position += buffer.Length)
        {
            target.Write(Slice(source, position, buffer[..(int)Math.Min(buffer.Length, end - position)]));
        }
    }

    private static ReadOnlySpan<byte> Slice(ByteSpool source, long position, Span<byte> buffer) => buffer[..source.Read(position, buffer)];
}
