using ActorStack.Core.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Connections;

/// <summary>Reads the head of the final response from an HTTP/1 connection, past any junk and any interim responses.</summary>
internal readonly struct Http1HeadReader(ReadBuffer input, Route route, int maxHeadBytes, bool isFirst)
{
    private const int MaxInterimResponses = 100;

    public async ValueTask<ResponseHead> ReadAsync(CancellationToken cancellation)
    {
        await AwaitFirstByteAsync(cancellation);
        for (var interim = 0; interim <= MaxInterimResponses; interim++)
        {
            if (!await SkipToStatusLineAsync(cancellation))
            {
                return interim == 0 && IsSafeAsHttp09() ? new ResponseHead(200, [], "OK") { IsLegacy = true } : throw NotHttp();
            }

            var head = ResponseHeadParser.Parse(input.Take(await FindEndAsync(cancellation)).Span)!;
            if (head.Status is < 100 or 101 or >= 200)
            {
                return head;
            }
        }

        throw new LoadException(LoadError.MalformedResponse, $"The server sent more than {MaxInterimResponses} interim responses.");
    }

    private async ValueTask AwaitFirstByteAsync(CancellationToken cancellation)
    {
        LoadFailure? failure;
        try
        {
            failure = await input.FillAsync(cancellation) ? null : Closed();
        }
        catch (LoadException e)
        {
            failure = e.Failure;
        }

        if (failure is not null)
        {
            throw new UnansweredException(failure);
        }
    }

    private async ValueTask<bool> SkipToStatusLineAsync(CancellationToken cancellation)
    {
        int start;
        while ((start = ResponseHeadParser.FindStart(input.Span)) < 0)
        {
            if (input.Length > ResponseHeadParser.MaxJunk + 5 || !await input.FillAsync(cancellation))
            {
                return false;
            }
        }

        input.Take(start);
        return true;
    }

    private async ValueTask<int> FindEndAsync(CancellationToken cancellation)
    {
        for (var searched = 0; ;)
        {
            var end = ResponseHeadParser.FindEnd(input.Span, searched);
            searched = input.Length;
            if ((end < 0 ? searched : end) > maxHeadBytes)
            {
                throw new LoadException(
                    LoadError.MalformedResponse, $"The head of the response is larger than {Quantity.FormatBytes(maxHeadBytes)}.");
            }

            if (end >= 0)
            {
                return end;
            }

            if (!await input.FillAsync(cancellation))
            {
                // Scripts print a redirect and exit without the blank line. Over TLS, a cut could be an attacker's, to drop "Secure".
                return !route.IsSecure && input.Span[^1] == '\n'
                    ? searched
                    : throw new LoadException(LoadError.ConnectionReset, "The connection ended inside the head of the response.");
            }
        }
    }

    // A body without a head could be any service's greeting. It is taken for a page on the web's own port, or if it is plainly HTML.
    private bool IsSafeAsHttp09() =>
        isFirst && input.Span.ContainsAnyExcept("\r\n"u8) &&
            (route.Port == (route.IsSecure ? 443 : 80) || MimeSniffer.Sniff(null, input.Span).IsHtml);

    private UnansweredException NotHttp()
    {
        var failure = input.Span.ContainsAnyExcept("\r\n"u8)
            ? new LoadFailure(LoadError.MalformedResponse, $"What {route.Authority} sent is not an HTTP response.")
            : Closed();

        // On a used connection it may be the overrun of the last body, and a new connection will tell.
        return new UnansweredException(failure);
    }

    private LoadFailure Closed() => new(LoadError.ConnectionReset, $"{route.Authority} closed the connection without an answer.");
}
