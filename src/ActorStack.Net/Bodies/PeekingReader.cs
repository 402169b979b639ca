using System.Runtime.ExceptionServices;

namespace ActorStack.Net.Bodies;

/// <summary>Looks ahead in a body. A failure that it meets on the way is held back until the bytes before it have been read.</summary>
internal sealed class PeekingReader(BodyReader source) : BodyFilter(source)
{
    private ReadOnlyMemory<byte> _ahead;
    private ExceptionDispatchInfo? _failure;
    private bool _ended;

    /// <summary>The next bytes without consuming them: at least <paramref name="count"/>, unless the body ends first.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> PeekAsync(int count, CancellationToken cancellation)
    {
        while (_ahead.Length < count && !_ended)
        {
            // The next read takes the source's buffer back.
            var held = _ahead.ToArray();
            _ahead = held;
            try
            {
                var next = await Source.ReadAsync(cancellation);
                _ahead = held.Length == 0 ? next : (byte[])[.. held, .. next.Span];
                _ended = next.IsEmpty;
            }
            catch (Exception e)
            {
                (_failure, _ended) = (ExceptionDispatchInfo.Capture(e), true);
            }
        }

        return _ahead;
    }

    public void Skip(int count) => _ahead = _ahead[count..];

    /// <summary>The next bytes without consuming them; empty only at the true end of the body.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> NextAsync(CancellationToken cancellation)
    {
        if ((await PeekAsync(1, cancellation)).IsEmpty)
        {
            _failure?.Throw();
        }

        return _ahead;
    }

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        var next = await NextAsync(cancellation);
        _ahead = default;
        return next;
    }
}
