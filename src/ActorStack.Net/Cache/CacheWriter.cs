using ActorStack.Core.Buffers;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Cache;

/// <summary>Copies a body as it is read, and stores it only if it came whole and is not too large.</summary>
internal sealed class CacheWriter(BodyReader source, CacheDescriptor descriptor, StoredResponse stored, long maxBytes)
    : BodyFilter(source), IDisposable
{
    private ByteSpool? _copy = new(stored.Head.ContentLength ?? 0);

    public override bool IsKept => _copy is not null || base.IsKept;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> data;
        try
        {
            data = await Source.ReadAsync(cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }

        if (data.IsEmpty && _copy is not null)
        {
            descriptor.MarkValid(stored.ToBytes(), _copy);
            _copy = null;
        }
        else if (_copy is not null && !TryCopy(data.Span, _copy))
        {
            Dispose();
        }

        return data;
    }

    public override ValueTask CloseAsync(LoadFailure? failure)
    {
        Dispose();
        return base.CloseAsync(failure);
    }

    public void Dispose()
    {
        _copy?.Dispose();
        _copy = null;
        descriptor.Dispose();
    }

    private bool TryCopy(ReadOnlySpan<byte> data, ByteSpool copy)
    {
        try
        {
            copy.Write(data);
            return copy.Length <= maxBytes;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
