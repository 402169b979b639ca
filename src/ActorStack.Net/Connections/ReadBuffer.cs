using System.Buffers;
using ActorStack.Core.Ownership;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Connections;

/// <summary>
/// What has been read from a connection and not yet consumed. It holds a pooled array only between a read and its release.
/// </summary>
internal sealed class ReadBuffer(Stream stream)
{
    private const int Size = 32 << 10;

    private byte[] _bytes = [];
    private int _start;
    private int _end;

    public int Length => _end - _start;

    public ReadOnlySpan<byte> Span => _bytes.AsSpan(_start, Length);

    /// <summary>Consumes bytes, which stay valid until the next <see cref="FillAsync"/>.</summary>
    public ReadOnlyMemory<byte> Take(int count)
    {
        _start += count;
        return _bytes.AsMemory(_start - count, count);
    }

    /// <summary>Reads more, and returns false at the orderly end of the connection.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken cancellation)
    {
        MakeRoom();
        try
        {
            var count = await stream.ReadAsync(_bytes.AsMemory(_end), cancellation);
            _end += count;
            return count > 0;
        }
        catch (IOException e)
        {
            throw new LoadException(LoadError.ConnectionReset, $"The connection broke: {e.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    public void Release()
    {
        Replace([]);
        _start = _end = 0;
    }

    private void MakeRoom()
    {
        if (Length == 0)
        {
            _start = _end = 0;
        }

        if (_end == _bytes.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(Size, Length * 2));
            Span.CopyTo(larger);
            (_start, _end) = (0, Length);
            Replace(larger);
        }
    }

    private void Replace(byte[] bytes)
    {
        if (_bytes.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_bytes);
            Owners.Release(this);
        }

        if (bytes.Length > 0)
        {
            Owners.Count(this, "buffer", "of a connection");
        }

        _bytes = bytes;
    }
}
