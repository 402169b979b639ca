using System.Buffers.Binary;
using System.IO.Compression;

namespace ActorStack.Net.Bodies;

internal enum DeflateWrapper
{
    None,
    Zlib,
    Gzip,
}

/// <summary>
/// Inflates gzip, zlib and raw deflate. It skips the wrappers itself because, like browsers, it does not mind a checksum that is wrong
/// or missing, and because it must tell a stream that ended from one that was cut short.
/// </summary>
internal sealed class DeflateDecoder(PeekingReader input, DeflateWrapper wrapper) : IContentDecoder
{
    private const int GzipTrailerLength = 8;

    private DeflateStream? _inflater;
    private bool _ended;

    private static ReadOnlySpan<byte> GzipMagic => [0x1f, 0x8b, 0x08];

    public async ValueTask<int> DecodeAsync(Memory<byte> output, CancellationToken cancellation)
    {
        while (!_ended)
        {
            if (_inflater is null)
            {
                await SkipHeaderAsync(cancellation);
                _inflater = new DeflateStream(new Feed(input), CompressionMode.Decompress);
            }

            if (await _inflater.ReadAsync(output, cancellation) is > 0 and var count)
            {
                return count;
            }

            Dispose();
            _ended = wrapper != DeflateWrapper.Gzip || !await FindNextMemberAsync(cancellation);
        }

        return 0;
    }

    public void Dispose()
    {
        _inflater?.Dispose();
        _inflater = null;
    }

    // The inflater has swallowed all, some or none of the trailer, and nothing of a next member.
    private async ValueTask<bool> FindNextMemberAsync(CancellationToken cancellation)
    {
        var window = GzipTrailerLength + GzipMagic.Length;
        var ahead = await input.PeekAsync(window, cancellation);
        var next = ahead.Span[..Math.Min(ahead.Length, window)].IndexOf(GzipMagic);
        input.Skip(Math.Max(next, 0));
        return next >= 0;
    }

    // https://www.rfc-editor.org/rfc/rfc1952#section-2.3
    private async ValueTask SkipHeaderAsync(CancellationToken cancellation)
    {
        if (wrapper != DeflateWrapper.Gzip)
        {
            await TakeAsync(wrapper == DeflateWrapper.Zlib ? 2 : 0, cancellation);
            return;
        }

        var flags = (await TakeAsync(10, cancellation)).Span[3];
        if ((flags & 4) != 0)
        {
            await TakeAsync(BinaryPrimitives.ReadUInt16LittleEndian((await TakeAsync(2, cancellation)).Span), cancellation);
        }

        for (var texts = int.PopCount(flags & (8 | 16)); texts > 0;)
        {
            texts -= (await TakeAsync(1, cancellation)).Span[0] == 0 ? 1 : 0;
        }

        await TakeAsync(flags & 2, cancellation);
    }

    private async ValueTask<ReadOnlyMemory<byte>> TakeAsync(int count, CancellationToken cancellation)
    {
        var ahead = await input.PeekAsync(count, cancellation);
        input.Skip(Math.Min(count, ahead.Length));
        if (ahead.Length < count)
        {
            // If the connection broke, that is the failure to report.
            await input.NextAsync(cancellation);
            throw new EndOfStreamException();
        }

        return ahead;
    }

    /// <summary>
    /// The inflater's input. An inflater does not say how much it has used, so each read stops before anything that could begin another
    /// gzip member; and since it reads only when it needs more, the end of the input means that the stream was cut short.
    /// </summary>
    private sealed class Feed(PeekingReader input) : ReadOnlyStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var next = await input.NextAsync(cancellationToken);
            var count = next.IsEmpty ? throw new EndOfStreamException() : Math.Min(buffer.Length, LengthBeforeMagic(next.Span));
            next[..count].CopyTo(buffer);
            input.Skip(count);
            return count;
        }

        private static int LengthBeforeMagic(ReadOnlySpan<byte> bytes) => bytes[1..].IndexOf(GzipMagic[..2]) switch
        {
            >= 0 and var at => at + 1,
            _ => bytes is [_, .., 0x1f] ? bytes.Length - 1 : bytes.Length,
        };
    }
}
