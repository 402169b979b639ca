using System.Buffers;
using System.Runtime.InteropServices;
using ActorStack.Core.Ownership;
using Microsoft.Win32.SafeHandles;

namespace ActorStack.Core.Buffers;

/// <summary>
/// Bytes that are written once and read many times. They stay in one pooled array while small and move to a temporary file when
/// large. Dispose it to give the array back; nothing read from it may be used after that.
/// </summary>
public sealed class ByteSpool : IDisposable
{
    /// <summary>How much a spool keeps in memory unless told otherwise: 512 KiB.</summary>
    public const int DefaultMemoryLimit = 512 << 10;

    private const int FileChunkSize = 64 << 10;

    private readonly int _memoryLimit;
    private byte[] _buffer = [];
    private SafeFileHandle? _file;
    private bool _disposed;

    /// <summary>Creates an empty spool.</summary>
    /// <param name="expectedLength">The likely size, which saves growing the array; 0 if unknown.</param>
    /// <param name="memoryLimit">The size above which the bytes move to a file.</param>
    public ByteSpool(long expectedLength = 0, int memoryLimit = DefaultMemoryLimit)
    {
        _memoryLimit = memoryLimit;
        Owners.Count(this, "buffer");
        if (expectedLength > 0 && expectedLength <= memoryLimit)
        {
            _buffer = ArrayPool<byte>.Shared.Rent((int)expectedLength);
        }
    }

    /// <summary>The number of bytes written.</summary>
    public long Length { get; private set; }

    /// <summary>Appends bytes.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_file is null && Length + bytes.Length > _memoryLimit)
        {
            Spill();
        }

        if (_file is not null)
        {
            RandomAccess.Write(_file, bytes, Length);
        }
        else
        {
            Reserve((int)Length + bytes.Length);
            bytes.CopyTo(_buffer.AsSpan((int)Length));
        }

        Length += bytes.Length;
    }

    /// <summary>Gives all the bytes without copying, unless they have moved to a file.</summary>
    public bool TryGetMemory(out ReadOnlyMemory<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        bytes = _file is null ? _buffer.AsMemory(0, (int)Length) : default;
        return _file is null;
    }

    /// <summary>Copies bytes from <paramref name="position"/> on, and returns how many: fewer than asked for only at the end.</summary>
    public int Read(long position, Span<byte> destination)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        var count = (int)Math.Clamp(Length - position, 0, destination.Length);
        if (_file is null)
        {
            _buffer.AsSpan((int)Math.Min(position, Length), count).CopyTo(destination);
            return count;
        }

        for (var done = 0; done < count;)
        {
            var read = RandomAccess.Read(_file, destination[done..count], position + done);
            done += read > 0 ? read : throw new EndOfStreamException("The temporary file of a spool was cut short.");
        }

        return count;
    }

    /// <summary>The bytes in order. A chunk is valid until the next one is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Chunks()
    {
        if (TryGetMemory(out var whole))
        {
            yield return whole;
            yield break;
        }

        var chunk = ArrayPool<byte>.Shared.Rent(FileChunkSize);
        try
        {
            for (long position = 0; Read(position, chunk) is > 0 and var count; position += count)
            {
                yield return chunk.AsMemory(0, count);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(chunk);
        }
    }

    /// <summary>A seekable stream over the bytes. Writing to it appends to the spool.</summary>
    /// <param name="ownsSpool">Whether disposing the stream disposes the spool.</param>
    public Stream AsStream(bool ownsSpool = false) => new SpoolStream(this, ownsSpool);

    /// <summary>A copy of all the bytes.</summary>
    public byte[] ToArray()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Length));
        Read(0, bytes);
        return bytes;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _disposed = true;
        Owners.Release(this);
        _file?.Dispose();
        Replace([]);
    }

    /// <summary>Shows the first bytes as one span. Those of a file pass through native memory, which is given back at once, as an array is not.</summary>
    internal unsafe T WithStart<T>(int mostBytes, Func<ReadOnlySpan<byte>, T> read)
    {
        var length = (int)Math.Min(Length, mostBytes);
        if (TryGetMemory(out var memory))
        {
            return read(memory.Span[..length]);
        }

        var native = NativeMemory.Alloc((nuint)length);
        try
        {
            var bytes = new Span<byte>(native, length);
            Read(0, bytes);
            return read(bytes);
        }
        finally
        {
            NativeMemory.Free(native);
        }
    }

    private void Reserve(int length)
    {
        if (length > _buffer.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(length, 4096));
            _buffer.AsSpan(0, (int)Length).CopyTo(larger);
            Replace(larger);
        }
    }

    private void Spill()
    {
        var path = Path.GetTempFileName();
        _file = File.OpenHandle(
            path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!OperatingSystem.IsWindows())
        {
            // Unlinked at once, so that not even kill -9 leaves it behind.
            File.Delete(path);
        }

        RandomAccess.Write(_file, _buffer.AsSpan(0, (int)Length), 0);
        Replace([]);
    }

    private void Replace(byte[] buffer)
    {
        if (Interlocked.Exchange(ref _buffer, buffer) is { Length: > 0 } old)
        {
            ArrayPool<byte>.Shared.Return(old);
        }
    }
}
