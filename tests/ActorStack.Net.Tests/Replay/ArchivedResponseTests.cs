using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Net.Replay;

namespace ActorStack.Net.Tests.Replay;

public sealed class ArchivedResponseTests
{
    [Fact]
    public void Interim_responses_before_the_final_one_are_passed_over()
    {
        using var record = new WarcRecord(new WarcFields { { "WARC-Type", "response" } }, new ByteSpool(), 0, 0, null);
        record.Block.Write("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 OK\r\n\r\nbody"u8);
        using var response = ArchivedResponse.From(record);
        Assert.Equal(200, response.Head.Status);
        Assert.Equal("body"u8.ToArray(), response.Body.ToArray());
    }
}
