using System.Buffers;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using ActorStack.Core.Ownership;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>Turns coded bytes into plain ones.</summary>
internal interface IContentDecoder : IDisposable
{
    /// <summary>Fills the start of <paramref name="output"/> and returns how much: 0 at the end of the coded stream.</summary>
    /// <exception cref="InvalidDataException">The stream is damaged.</exception>
    /// <exception cref="EndOfStreamException">The input ended before the stream did.</exception>
    ValueTask<int> DecodeAsync(Memory<byte> output, CancellationToken cancellation);
}

/// <summary>
/// Removes one content coding. Servers mislabel them, so the first bytes decide which it is, and a body that is not coded at all is
/// passed on as it is. Whatever follows the end of the coded stream is ignored.
/// </summary>
internal sealed class DecodingReader(PeekingReader input, ContentCoding label) : BodyFilter(input)
{
    private static readonly SearchValues<byte> NeverInText =
        SearchValues.Create([.. Enumerable.Range(0, 32).Where(c => c is not (9 or 10 or 12 or 13 or 27)).Select(c => (byte)c)]);

    private IContentDecoder? _decoder;
    private byte[]? _output;
    private bool _chosen;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        if (!_chosen)
        {
            Owners.Count(this, "buffer", "of a decoder");
            _decoder = Choose((await input.PeekAsync(4, cancellation)).Span);
            _chosen = true;
        }

        if (_decoder is null)
        {
            return await input.ReadAsync(cancellation);
        }

        try
        {
            _output ??= ArrayPool<byte>.Shared.Rent(32 << 10);
            return _output.AsMemory(0, await _decoder.DecodeAsync(_output, cancellation));
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException)
        {
            var fault = e is InvalidDataException ? "is damaged" : "ends early";
            throw new LoadException(LoadError.DecodingFailed, $"The {label.ToString().ToLowerInvariant()} coding of the body {fault}.");
        }
    }

    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        Owners.Release(this);
        _decoder?.Dispose();
        if (_output is not null)
        {
            ArrayPool<byte>.Shared.Return(_output);
        }

        return base.CloseAsync(failure);
    }

    private static bool IsZlibHeader(ReadOnlySpan<byte> start) =>
        start is [var method, var flags, ..] && (method & 0x8f) == 8 && (flags & 0x20) == 0 && ((method << 8) | flags) % 31 == 0;

    // Raw deflate and Brotli have no signature. Text that they cannot decode was never coded.
    private static bool IsPlainText(ReadOnlySpan<byte> start, Func<Stream, Stream> decode)
    {
        start = start[..Math.Min(start.Length, 512)];
        if (start.ContainsAny(NeverInText))
        {
            return false;
        }

        try
        {
            using var trial = decode(new MemoryStream(start.ToArray()));
            return trial.ReadAtLeast(new byte[1024], 1024, throwOnEndOfStream: false) == 0 && start[0] == '<';
        }
        catch (Exception e) when (e is InvalidDataException or InvalidOperationException)
        {
            return true;
        }
    }

    // Apart, so that the zstd assembly is loaded only when a body needs it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ZstdDecoder NewZstdDecoder(PeekingReader input) => new(input);

    private IContentDecoder? Choose(ReadOnlySpan<byte> start) => (label, start.IsEmpty) switch
    {
        (_, true) => null,
        _ when start is [0x1f, 0x8b, ..] => new DeflateDecoder(input, DeflateWrapper.Gzip),
        _ when start is [0x28, 0xb5, 0x2f, 0xfd, ..] or [>= 0x50 and <= 0x5f, 0x2a, 0x4d, 0x18, ..] => NewZstdDecoder(input),
        (ContentCoding.Gzip or ContentCoding.Deflate, _) when IsZlibHeader(start) => new DeflateDecoder(input, DeflateWrapper.Zlib),
        (ContentCoding.Deflate, _) when !IsPlainText(start, coded => new DeflateStream(coded, CompressionMode.Decompress)) =>
            new DeflateDecoder(input, DeflateWrapper.None),
        (ContentCoding.Brotli, _) when !IsPlainText(start, coded => new BrotliStream(coded, CompressionMode.Decompress)) =>
            new BrotliContentDecoder(input),
        _ => null,
    };
}
