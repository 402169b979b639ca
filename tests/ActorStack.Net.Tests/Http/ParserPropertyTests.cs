using System.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Net.Http;
using ActorStack.Net.Names;
using ActorStack.Net.Proxies;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Http;

public sealed class ParserPropertyTests
{
    [Fact]
    public void A_damaged_head_gives_sendable_headers_that_survive_being_written_and_read()
    {
        foreach (var bytes in Mutations("HTTP/1.1 200 OK\r\nContent-Length: 5, 5\r\nA: b\r\n c\r\nLocation: /x\r\n\r\nbody"))
        {
            if (ResponseHead.Parse(bytes) is { } head)
            {
                Assert.All(head.Headers, header => Assert.True(OutgoingRequest.IsValid(header)));
                var again = ResponseHead.Parse(new ResponseHead(head.Status, head.Headers, head.Reason).ToBytes().Span);
                Assert.Equal(head.Status, again.Status);
                Assert.Equal<Header>(head.Headers, again.Headers);
            }
        }
    }

    [Fact]
    public void Chunks_decode_the_same_however_they_are_split()
    {
        foreach (var bytes in Mutations("5;a=b\r\nhello\r\n1A\r\nabcdefghijklmnopqrstuvwxyz\r\n0\r\nT: 1\r\n\r\n"))
        {
            Assert.Equal(Dechunk(bytes, 1000), Dechunk(bytes, 1));
            Assert.Equal(Dechunk(bytes, 1000), Dechunk(bytes, 7));
        }
    }

    [Fact]
    public void A_damaged_cookie_is_dropped_or_can_be_sent_back()
    {
        var now = DateTimeOffset.UnixEpoch.AddYears(50);
        foreach (var bytes in Mutations(
            "a=b; Domain=.a.test; Path=/x; Max-Age=99999999999999; Expires=Wed, 30 Dec 2099 23:59:59 GMT; Secure"))
        {
            if (SetCookieParser.Parse(Encoding.Latin1.GetString(bytes), WebUrl.Parse("https://a.test/"), now) is { } cookie)
            {
                Assert.True(OutgoingRequest.IsValid(new Header("Cookie", CookieJar.Format([cookie]))));
                Assert.False(cookie.Expires > now.AddDays(400));
                Assert.Equal(cookie, SavedCookies.Read(SavedCookies.Write([cookie])).Single());
            }
        }
    }

    [Fact]
    public void Damaged_dates_ranges_proxies_and_dns_replies_give_nothing_or_something_sound()
    {
        var now = DateTimeOffset.UnixEpoch.AddYears(50);
        Assert.All(Texts("Sunday, 06-Nov-94 08:49:37 GMT"), text => Assert.False(HttpDate.Parse(text, now) > now.AddYears(51)));
        Assert.All(Texts("bytes 10-19/9223372036854775807"), text => Assert.False(ByteRange.Sent(text)?.Length <= 0));
        Assert.All(Texts("bytes=10-19"), text => Assert.False(ByteRange.Requested(text, 15) is { First: < 0 } or { Last: > 14 }));
        Assert.All(Texts("socks5://u:p@[::1]:1080"), text => Assert.False(ProxyInfo.Parse(text)?.Port is < 0 or > 65535));
        Assert.All(
            Mutations(Encoding.Latin1.GetString(
                Convert.FromHexString("00008180000100010000000001610000010001c00c000100010000000000047f000001"))),
            reply => Assert.InRange(DnsMessage.Addresses(reply).Count, 0, 2));
    }

    private static string Dechunk(byte[] bytes, int size)
    {
        var (decoder, data) = (default(ChunkDecoder), new StringBuilder());
        try
        {
            foreach (var piece in bytes.Chunk(size))
            {
                for (var at = 0; at < piece.Length && !decoder.IsDone;)
                {
                    at += decoder.Next(piece.AsSpan(at), out var length);
                    data.Append(Encoding.Latin1.GetString(piece, at - length, length));
                }
            }

            return $"{data} {decoder.IsDone}";
        }
        catch (LoadException e)
        {
            return $"{data} {e.Failure.Error}";
        }
    }

    private static IEnumerable<string> Texts(string sample) => Mutations(sample).Select(Encoding.Latin1.GetString);

    private static IEnumerable<byte[]> Mutations(string sample)
    {
        var (random, original) = (new Random(7), Encoding.Latin1.GetBytes(sample));
        for (var round = 0; round < 3000; round++)
        {
            var bytes = original[..(round % 4 == 0 ? random.Next(original.Length) + 1 : original.Length)].ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                bytes.RemoveRange(at, random.Next(2));
                bytes.Insert(at, random.Next(2) == 0 ? (byte)random.Next(256) : original[random.Next(original.Length)]);
            }

            yield return [.. bytes];
        }
    }
}
