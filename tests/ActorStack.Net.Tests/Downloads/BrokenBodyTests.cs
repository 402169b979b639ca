using System.IO.Compression;
using ActorStack.Net.Channels;
using ActorStack.Net.Downloads;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Downloads;

public sealed class BrokenBodyTests : NetTest
{
    private static readonly byte[] Body = Noise(100_000);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task The_rest_is_fetched_and_the_record_is_that_of_a_whole_response(bool isChunked, bool isCompressed)
    {
        var coded = new MemoryStream();
        using (Stream coder = isCompressed ? new GZipStream(coded, CompressionLevel.Fastest) : coded)
        {
            coder.Write(Body);
        }

        var whole = isCompressed
            ? Reply.Bytes(coded.ToArray()).WithRanges().WithHeader("Content-Encoding", "gzip")
            : Reply.Bytes(Body).WithRanges();
        Web.On("/", (isChunked ? whole.Chunked() : whole).BrokenAfter(40_000));

        using var result = await FinishAsync();

        Assert.Equal(
            (null, Truncation.None, Truncation.None, 200), (result.Failure, result.Truncation, result.Exchange.Truncation, result.Status));
        Assert.Equal(Body, result.Body.ToArray());
        Assert.Equal(isChunked ? [.. "186a0\r\n"u8, .. Body, .. "\r\n0\r\n\r\n"u8] : coded.ToArray(), result.Exchange.WireBody.ToArray());
        Assert.Equal("\"1\"", Web.Requests[1]["If-Range"]);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public async Task A_body_that_changed_or_has_no_validator_stays_truncated(bool hasValidator, int requests)
    {
        var first = (hasValidator ? Reply.Bytes(Body).WithRanges() : Reply.Bytes(Body)).BrokenAfter(40_000);
        Web.On("/", request => request.Earlier == 0 ? first : Reply.Bytes(Noise(100_000, seed: 2)).WithRanges("\"2\""));

        using var result = await FinishAsync();

        Assert.Equal((Truncation.Disconnect, requests), (result.Exchange.Truncation, Web.Requests.Count));
        Assert.Equal(Body[..40_000], result.Body.ToArray());
    }

    private async Task<FetchResult> FinishAsync()
    {
        var request = Request() with { Record = true };
        return await BrokenBody.FinishAsync(Stack, request, await Stack.FetchAsync(request), TimeSpan.Zero, default);
    }
}
