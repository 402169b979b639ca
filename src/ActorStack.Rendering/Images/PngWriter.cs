using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.Intrinsics;

namespace ActorStack.Rendering.Images;

/// <summary>
/// Encodes opaque pixels as PNG, a band at a time. It has one filter and a fast level of deflate: pages are mostly flat colour, where
/// trying filters costs far more than it saves.
/// </summary>
internal sealed class PngWriter : IDisposable
{
    private const int RowsPerWrite = 16;
    private const byte NoFilter = 0, UpFilter = 2;

    private readonly int _width;
    private readonly MemoryStream _output = new(64 * 1024);
    private readonly ZLibStream _deflater;
    private readonly byte[] _rows;
    private readonly long _dataStart;

    public PngWriter(int width, int height)
    {
        _width = width;
        _rows = new byte[(RowsPerWrite * RowLength) + Vector128<byte>.Count];
        _output.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);
        var start = BeginChunk("IHDR"u8);
        _output.Write(header);
        EndChunk(start);
        _dataStart = BeginChunk("IDAT"u8);
        _deflater = new ZLibStream(_output, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);
    }

    private int RowLength => 1 + (3 * _width);

    /// <summary>Adds whole rows of BGRA pixels, whose alpha is ignored.</summary>
    public void WriteRows(ReadOnlySpan<byte> pixels)
    {
        var (stride, filled) = (4 * _width, 0);
        for (var at = 0; at < pixels.Length; at += stride)
        {
            var row = pixels.Slice(at, stride);
            var repeats = at > 0 && row.SequenceEqual(pixels.Slice(at - stride, stride));
            _rows[filled] = repeats ? UpFilter : NoFilter;
            if (repeats)
            {
                _rows.AsSpan(filled + 1, RowLength - 1).Clear();
            }
            else
            {
                ToRgb(row, _rows.AsSpan(filled + 1));
            }

            filled += RowLength;
            if (filled == RowsPerWrite * RowLength || at + stride == pixels.Length)
            {
                _deflater.Write(_rows, 0, filled);
                filled = 0;
            }
        }
    }

    public byte[] Finish()
    {
        _deflater.Dispose();
        EndChunk(_dataStart);
        EndChunk(BeginChunk("IEND"u8));
        return _output.ToArray();
    }

    public void Dispose()
    {
        _deflater.Dispose();
        _output.Dispose();
    }

    /// <summary>Each step stores sixteen bytes of which twelve count, so the target has room to spare after the row.</summary>
    private static void ToRgb(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var order = Vector128.Create((byte)2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0);
        int from = 0, to = 0;
        for (; from + 16 <= source.Length; from += 16, to += 12)
        {
            Vector128.Shuffle(Vector128.Create(source[from..]), order).CopyTo(target[to..]);
        }

        for (; from < source.Length; from += 4, to += 3)
        {
            (target[to], target[to + 1], target[to + 2]) = (source[from + 2], source[from + 1], source[from]);
        }
    }

    private long BeginChunk(ReadOnlySpan<byte> type)
    {
        _output.Write([0, 0, 0, 0, .. type]);
        return _output.Position - 8;
    }

    private void EndChunk(long start)
    {
        var chunk = _output.GetBuffer().AsSpan((int)start, (int)(_output.Position - start));
        BinaryPrimitives.WriteInt32BigEndian(chunk, chunk.Length - 8);
        Span<byte> checksum = stackalloc byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(checksum, Crc32.HashToUInt32(chunk[4..]));
        _output.Write(checksum);
    }
}
