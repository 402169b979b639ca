using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>
/// Removes chunk framing from input in pieces of any size. It accepts bare line feeds, padding, any extensions and any trailers.
/// </summary>
internal struct ChunkDecoder
{
    /// <summary>The most framing between two pieces of data, extensions and trailers included.</summary>
    public const int MaxFraming = 256 << 10;

    private State _state;
    private long _size;
    private int _framing;

    private enum State
    {
        BeforeSize,
        Size,
        AfterSize,
        Extension,
        Data,
        AfterData,
        BeforeTrailer,
        Trailer,
        Done,
    }

    public readonly bool IsDone => _state == State.Done;

    /// <summary>Whether all of the data has come, though maybe not the blank line after it.</summary>
    public readonly bool HasAllData => _state >= State.BeforeTrailer || (_state is State.Size or State.AfterSize && _size == 0);

    /// <summary>
    /// Reads up to the end of the next piece of data, which is the last <paramref name="dataLength"/> of the bytes consumed.
    /// </summary>
    /// <returns>How many bytes were consumed.</returns>
    public int Next(ReadOnlySpan<byte> input, out int dataLength)
    {
        var at = 0;
        while (at < input.Length && _state is not (State.Data or State.Done))
        {
            _state = ++_framing > MaxFraming ? throw Malformed() : After(input[at++]);
        }

        dataLength = _state == State.Data ? (int)Math.Min(_size, input.Length - at) : 0;
        if (dataLength > 0)
        {
            (_size, _framing) = (_size - dataLength, 0);
            _state = _size == 0 ? State.AfterData : State.Data;
        }

        return at + dataLength;
    }

    private static LoadException Malformed() => new(LoadError.MalformedResponse, "The chunks of the body are malformed.");

    private State After(byte next)
    {
        if (_state is State.BeforeSize or State.Size && PercentEncoding.HexValue(next) is >= 0 and var digit)
        {
            _size = _size >> 56 == 0 ? (_size << 4) + digit : throw Malformed();
            return State.Size;
        }

        return (_state, (char)next) switch
        {
            (State.BeforeSize, ' ' or '\t' or '\r' or '\n') => State.BeforeSize,
            (State.Size or State.AfterSize or State.Extension, '\n') => _size > 0 ? State.Data : State.BeforeTrailer,
            (State.Size or State.AfterSize, ' ' or '\t' or '\r') => State.AfterSize,
            (State.Size or State.AfterSize, ';') or (State.Extension, _) => State.Extension,
            (State.AfterData, '\r') => State.AfterData,
            (State.AfterData, '\n') => State.BeforeSize,
            (State.BeforeTrailer, '\n') => State.Done,
            (State.BeforeTrailer, '\r') or (State.Trailer, '\n') => State.BeforeTrailer,
            (State.BeforeTrailer or State.Trailer, _) => State.Trailer,
            _ => throw Malformed(),
        };
    }
}
