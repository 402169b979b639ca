using ActorStack.Core;
using ActorStack.Core.Buffers;
using Microsoft.Win32.SafeHandles;

namespace ActorStack.Archives.IO;

/// <summary>A range of a file or spool that any number of threads can read at once. It owns nothing.</summary>
internal sealed class ByteSource
{
    private readonly Func<long, Span<byte>, int> _read;
    private readonly long _start;

    private ByteSource(Func<long, Span<byte>, int> read, long start, long length) => (_read, _start, Length) = (read, start, length);

    public long Length { get; }

    /// <summary>Opens a file that a user named, and refuses a pipe, which cannot be read out of order.</summary>
    public static SafeFileHandle OpenFile(string path, FileShare share)
    {
        var file = File.OpenHandle(path, share: share);
        try
        {
            RandomAccess.GetLength(file);
            return file;
        }
        catch (NotSupportedException e)
        {
            file.Dispose();
            throw new ActorStackException($"Cannot read {path}: an archive must be a file, not a pipe.", e);
        }
    }

    public static ByteSource Of(SafeFileHandle file) =>
        new((at, buffer) => RandomAccess.Read(file, buffer, at), 0, RandomAccess.GetLength(file));

    public static ByteSource Of(ByteSpool spool) => new(spool.Read, 0, spool.Length);

    /// <summary>As much of that range as there is.</summary>
    public ByteSource Slice(long start, long length)
    {
        start = Math.Clamp(start, 0, Length);
        return new ByteSource(_read, _start + start, Math.Clamp(length, 0, Length - start));
    }

    /// <summary>A copy of as much of that range as there is.</summary>
    public byte[] Read(long start, int length)
    {
        using var stream = Slice(start, length).Open();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A seekable stream with a position of its own.</summary>
    public Stream Open() => new Reader(this);

    private sealed class Reader(ByteSource source) : BlockingReadStream
    {
        public override bool CanSeek => true;

        public override long Length => source.Length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            var count = source._read(source._start + Position, buffer[..(int)Math.Clamp(Length - Position, 0, buffer.Length)]);
            Position += count;
            return count;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.End ? Length : Position);
    }
}
