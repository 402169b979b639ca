using System.IO.Compression;
using System.Text;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Bodies;

public sealed class ContentCodingTests : NetTest
{
    private static readonly byte[] Page = Encoding.ASCII.GetBytes(
        "<!doctype html>" + string.Concat(Enumerable.Range(0, 9000).Select(n => $"<p>{n * n}")));

    private static readonly Dictionary<string, Func<byte[], byte[]>> Coders = new()
    {
        ["plain"] = bytes => bytes,
        ["gzip"] = Gzip,
        ["zlib"] = bytes => Compress(bytes, output => new ZLibStream(output, CompressionLevel.Fastest)),
        ["raw"] = bytes => Compress(bytes, output => new DeflateStream(output, CompressionLevel.Fastest)),
        ["br"] = bytes => Compress(bytes, output => new BrotliStream(output, CompressionLevel.Fastest)),
        ["zstd"] = bytes => Compress(bytes, output => new ZstdSharp.CompressionStream(output)),
        ["gzip twice"] = bytes => Gzip(Gzip(bytes)),
        ["gzip then br"] = bytes => Coders["br"](Gzip(bytes)),
        ["gzip members"] = bytes => [.. bytes.Chunk(20_000).SelectMany(Gzip)],
        ["zstd frames"] = bytes => [.. bytes.Chunk(20_000).SelectMany(Coders["zstd"])],
        ["gzip and garbage"] = bytes => [.. Gzip(bytes), .. "<!-- served in 3 ms -->"u8],
        ["br and garbage"] = bytes => [.. Coders["br"](bytes), .. "\r\n"u8],
        ["gzip without trailer"] = bytes => Gzip(bytes)[..^8],
        ["gzip with wrong checksum"] = bytes => [.. Gzip(bytes)[..^8], 1, 2, 3, 4, 5, 6, 7, 8],
        ["gzip with every field"] = bytes =>
            [0x1f, 0x8b, 8, 30, 0, 0, 0, 0, 0, 3, 2, 0, 9, 9, .. "name\0note\0"u8, 0, 0, .. Gzip(bytes)[10..]],
        ["zlib without checksum"] = bytes => Coders["zlib"](bytes)[..^4],
    };

    [Theory]
    [InlineData("gzip", "gzip")]
    [InlineData("X-GZIP", "gzip")]
    [InlineData("deflate", "zlib")]
    [InlineData("deflate", "raw")]
    [InlineData("br", "br")]
    [InlineData("zstd", "zstd")]
    [InlineData("gzip, gzip", "gzip twice")]
    [InlineData("gzip,br", "gzip then br")]
    [InlineData("gzip, gzip", "gzip")]
    [InlineData("identity, gzip", "gzip")]
    [InlineData("gzip", "gzip members")]
    [InlineData("zstd", "zstd frames")]
    [InlineData("gzip", "gzip and garbage")]
    [InlineData("br", "br and garbage")]
    [InlineData("gzip", "gzip without trailer")]
    [InlineData("gzip", "gzip with wrong checksum")]
    [InlineData("gzip", "gzip with every field")]
    [InlineData("deflate", "zlib without checksum")]
    [InlineData("gzip", "zlib")]
    [InlineData("deflate", "gzip")]
    [InlineData("gzip", "plain")]
    [InlineData("deflate", "plain")]
    [InlineData("br", "plain")]
    [InlineData("zstd", "plain")]
    [InlineData("none", "plain")]
    [InlineData("UTF-8", "plain")]
    public async Task A_body_is_decoded_whatever_its_label_and_however_it_is_split(string label, string form)
    {
        var coded = Coders[form](Page);
        foreach (var size in new[] { coded.Length < 30_000 ? 3 : 50, 4096, 1 << 20 })
        {
            Web.On("/", Reply.Bytes(coded, null).WithHeader("Content-Encoding", label).Chunked(size));

            using var result = await Stack.FetchAsync(Request() with { Record = true });

            Assert.Null(result.Failure);
            Assert.Equal(Page, result.Body.ToArray());
            Assert.Equal(coded, result.Exchange.Body.ToArray());
            Assert.Equal("text/html", result.ContentType.Essence);
        }

        Assert.Equal(1, Web.Connections);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("br")]
    [InlineData("zstd")]
    public async Task A_coding_that_ends_early_is_reported_and_its_start_is_kept(string coding)
    {
        var page = Enumerable.Repeat(Page, 4).SelectMany(bytes => bytes).ToArray();
        Web.On("/", Reply.Bytes(Coders[coding](page)[..^12]).WithHeader("Content-Encoding", coding));

        using var result = await Stack.FetchAsync(Request() with { Record = true });

        Assert.Equal(LoadError.DecodingFailed, result.Failure.Error);
        Assert.InRange(result.Body.Length, Page.Length, page.Length);
        Assert.Equal(page[..(int)result.Body.Length], result.Body.ToArray());
        Assert.Equal(Truncation.None, result.Exchange.Truncation);
    }

    [Fact]
    public async Task A_bomb_stops_at_the_decoded_limit_and_is_recorded_whole()
    {
        var bomb = Gzip(new byte[20 << 20]);
        Web.On("/", Reply.Bytes(bomb).WithHeader("Content-Encoding", "gzip"));

        using var result = await Stack.FetchAsync(
            Request() with { Record = true, Limits = Stack.Limits with { MaxDecodedBytes = 100_000 } });

        Assert.Equal((LoadError.BodyTooLarge, Truncation.Length, 100_000), (result.Failure.Error, result.Truncation, result.Body.Length));
        Assert.Equal((bomb.Length, Truncation.None), (result.Exchange.Body.Length, result.Exchange.Truncation));
    }

    [Fact]
    public async Task A_body_that_the_caller_will_not_read_is_not_decoded()
    {
        Web.On("/", Reply.Bytes(Gzip(Page), "image/svg+xml").WithHeader("Content-Encoding", "gzip"));

        using var result = await Stack.FetchAsync(Request() with { ShouldDecode = head => head.ContentType.IsHtml });

        Assert.Equal(Gzip(Page), result.Body.ToArray());
    }

    [Fact]
    public async Task An_empty_body_needs_no_coding()
    {
        Web.On("/", Reply.Text("").WithHeader("Content-Encoding", "br"));

        Assert.Equal("", await TextAsync());
    }

    [Fact]
    public async Task Damaged_codings_end_or_fail_with_a_load_error()
    {
        var random = new Random(3);
        foreach (var (form, coding) in new[] { "gzip", "raw", "br", "zstd" }.Zip(Enum.GetValues<ContentCoding>()))
        {
            var coded = Coders[form](Page[..3000]);
            for (var round = 0; round < 300; round++)
            {
                var damaged = coded[..random.Next(1, coded.Length + 1)];
                damaged[random.Next(round % 2 == 0 ? damaged.Length : Math.Min(damaged.Length, 12))] = (byte)random.Next(256);
                var body = ContentDecoding.Decode(new MemoryReader(damaged), [coding], 1 << 20);

                var error = await Record.ExceptionAsync(async () =>
                {
                    while (!(await body.ReadAsync(default)).IsEmpty)
                    {
                    }
                });

                Assert.True(error is null or LoadException, $"{form}, round {round}: {error}");
                await body.CloseAsync(null);
            }
        }
    }

    private static byte[] Gzip(byte[] bytes) => Compress(bytes, output => new GZipStream(output, CompressionLevel.Fastest));

    private static byte[] Compress(byte[] bytes, Func<Stream, Stream> wrap)
    {
        var output = new MemoryStream();
        using (var coder = wrap(output))
        {
            coder.Write(bytes);
        }

        return output.ToArray();
    }
}
