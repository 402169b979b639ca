using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using ActorStack.Archives.IO;

namespace ActorStack.Archives.Warc;

/// <summary>
/// Inflates one gzip member of a seekable file and finds where it ends. <see cref="GZipStream"/> cannot: it runs on into the next
/// member, and takes a cut-off one for complete.
/// </summary>
internal sealed class GzipMember : BlockingReadStream
{
    private const int TrailerLength = 8;

    // More than DeflateStream reads ahead.
    private const int TrailerSearchBytes = 16 << 10;

    private readonly Stream _file;
    private readonly long _start;
    private readonly DeflateStream _inflater;
    private readonly Crc32 _checksum = new();
    private long _inflated;

    private GzipMember(Stream file, long start) =>
        (_file, _start, _inflater) = (file, start, new DeflateStream(file, CompressionMode.Decompress, leaveOpen: true));

    /// <summary>The offset after the member, once it has been read to its end.</summary>
    public long? End { get; private set; }

    /// <summary>The member at <paramref name="offset"/>, or null, with the file at that offset, when something else lies there.</summary>
    public static GzipMember? TryOpen(Stream file, long offset)
    {
        Span<byte> header = stackalloc byte[10];
        file.Position = offset;
        if (header[..file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)] is not [0x1f, 0x8b, 8, var flags, ..])
        {
            file.Position = offset;
            return null;
        }

        const int HasHeaderChecksum = 2, HasExtra = 4, HasName = 8, HasComment = 16;
        if ((flags & HasExtra) != 0)
        {
            file.Seek((ushort)(file.ReadByte() | (file.ReadByte() << 8)), SeekOrigin.Current);
        }

        for (var texts = int.PopCount(flags & (HasName | HasComment)); texts > 0;)
        {
            texts -= file.ReadByte() <= 0 ? 1 : 0;
        }

        file.Seek((flags & HasHeaderChecksum) != 0 ? 2 : 0, SeekOrigin.Current);
        return new GzipMember(file, offset);
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            var count = End is null ? _inflater.Read(buffer) : 0;
            _checksum.Append(buffer[..count]);
            _inflated += count;
            End ??= count == 0 ? FindEnd() : null;
            return count;
        }
        catch (InvalidDataException e)
        {
            throw new WarcFormatException(_start, "has damaged gzip data", e);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _inflater.Dispose();
        base.Dispose(disposing);
    }

    // The inflater does not say how much it consumed, but the trailer is known by now and lies in what it read last.
    private long FindEnd()
    {
        Span<byte> trailer = stackalloc byte[TrailerLength];
        BinaryPrimitives.WriteUInt32LittleEndian(trailer, _checksum.GetCurrentHashAsUInt32());
        BinaryPrimitives.WriteUInt32LittleEndian(trailer[4..], (uint)_inflated);

        // The shortest member has a ten-byte header and two bytes of data. An empty member's trailer is zeros, like parts of those.
        var from = Math.Max(_start + 12, _file.Position - TrailerSearchBytes);
        var window = new byte[Math.Max(0, _file.Position + TrailerLength - from)];
        _file.Position = from;
        var index = window.AsSpan(0, _file.ReadAtLeast(window, window.Length, throwOnEndOfStream: false)).IndexOf(trailer);
        return index >= 0 ? from + index + TrailerLength : throw new WarcFormatException(_start, "is cut short or fails its gzip checksum");
    }
}
