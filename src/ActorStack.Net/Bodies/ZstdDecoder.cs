using System.Buffers;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace ActorStack.Net.Bodies;

internal sealed class ZstdDecoder : BlockDecoder
{
    // RFC 9659 asks senders for a window of 8 MiB at most; the zstd tool's higher levels use 32 MiB.
    private const int MaxWindowLog = 25;

    private readonly Decompressor _decoder = new();

    public ZstdDecoder(PeekingReader input)
        : base(input) => _decoder.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, MaxWindowLog);

    public override void Dispose() => _decoder.Dispose();

    protected override bool BeginsFrame(ReadOnlySpan<byte> next) => next is [0x28, 0xb5, 0x2f, 0xfd, ..] or [_, 0x2a, 0x4d, 0x18, ..];

    protected override OperationStatus Decode(ReadOnlySpan<byte> coded, Span<byte> output, out int consumed, out int written) =>
        _decoder.UnwrapStream(coded, output, out consumed, out written);
}
