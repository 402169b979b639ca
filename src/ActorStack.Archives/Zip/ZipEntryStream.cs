using System.IO.Compression;
using System.IO.Hashing;
using ActorStack.Archives.IO;

namespace ActorStack.Archives.Zip;

/// <summary>An entry's content. It never gives more than the declared size, and the read that gives the last byte checks the CRC.</summary>
internal sealed class ZipEntryStream(ZipEntry entry, ByteSource data) : BlockingReadStream
{
    private readonly Stream _content = entry.Method == ZipEntry.Stored
        ? data.Open()
        : new DeflateStream(data.Open(), CompressionMode.Decompress);
    private readonly Crc32 _checksum = new();
    private long _read;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            var count = _content.Read(buffer[..(int)Math.Min(buffer.Length, entry.Size - _read)]);
            _checksum.Append(buffer[..count]);
            _read += count;
            return _read < entry.Size ? (count > 0 || buffer.IsEmpty ? count : throw Damaged("it is shorter than the directory says"))
                : _content.ReadByte() >= 0 ? throw Damaged("it is longer than the directory says")
                : _checksum.GetCurrentHashAsUInt32() != entry.Crc32 ? throw Damaged("its CRC is wrong")
                : count;
        }
        catch (InvalidDataException e)
        {
            throw Damaged("its compressed data is invalid", e);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        base.Dispose(disposing);
    }

    private ZipException Damaged(string how, Exception? cause = null) => new(ZipError.Corrupt, $"{entry.Name} is damaged: {how}.", cause);
}
