using ActorStack.Core.Text;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>Gives a body up to a size, and fails if there is more.</summary>
internal sealed class LimitedReader(BodyReader source, long limit, string what) : BodyFilter(source)
{
    private long _length;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        // A body that is always ready never reaches an await that would notice.
        cancellation.ThrowIfCancellationRequested();
        if (_length <= limit)
        {
            var data = await Source.ReadAsync(cancellation);
            var allowed = (int)Math.Min(data.Length, limit - _length);
            _length += data.Length;
            if (allowed > 0 || data.IsEmpty)
            {
                return data[..allowed];
            }
        }

        throw new LoadException(LoadError.BodyTooLarge, $"The {what} is larger than {Quantity.FormatBytes(limit)}.");
    }
}
