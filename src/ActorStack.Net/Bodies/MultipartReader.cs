using System.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Bodies;

/// <summary>Splits a multipart body (RFC 2046). It reads as the body of one part at a time, and at first as the preamble.</summary>
internal sealed class MultipartReader(PeekingReader input, string boundary) : BodyFilter(input)
{
    private const int MaxPartHead = 64 << 10;

    // Cameras often put the two hyphens in the parameter as well.
    private readonly byte[] _delimiter = Encoding.Latin1.GetBytes(
        boundary.StartsWith("--", StringComparison.Ordinal) ? boundary : "--" + boundary);

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        // The line break before a delimiter belongs to it, so that much is held back too.
        var window = _delimiter.Length + 2;
        var ahead = await input.PeekAsync(window + 1, cancellation);
        var at = ahead.Span.IndexOf(_delimiter);
        if (at < 0 && ahead.Length <= window)
        {
            return await input.ReadAsync(cancellation);
        }

        var data = at < 0 ? ahead[..^window] : ahead[..at];
        data = at < 0 ? data : data.Span switch { [.., 13, 10] => data[..^2], [.., 10] => data[..^1], _ => data };
        input.Skip(data.Length);
        return data;
    }

    /// <summary>Moves past the rest of this part, and returns the headers of the next; null after the last.</summary>
    public async ValueTask<HeaderList?> NextPartAsync(CancellationToken cancellation)
    {
        while (!(await ReadAsync(cancellation)).IsEmpty)
        {
        }

        for (var wanted = 1; wanted <= MaxPartHead;)
        {
            var ahead = await input.PeekAsync(wanted, cancellation);
            var start = ahead.Span.IndexOf(_delimiter) + _delimiter.Length;
            if (ahead.Length < wanted || ahead.Span[start..].StartsWith("--"u8))
            {
                return null;
            }

            if (ResponseHeadParser.FindEnd(ahead.Span[start..]) is >= 0 and var length)
            {
                input.Skip(start + length);
                return ResponseHeadParser.ParseHeaders(ahead.Span.Slice(start, length));
            }

            wanted = ahead.Length + 1;
        }

        throw new LoadException(LoadError.MalformedResponse, "A part of the body has a head without end.");
    }
}
