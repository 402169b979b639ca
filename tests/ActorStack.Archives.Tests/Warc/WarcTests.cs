using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Web.Urls;

namespace ActorStack.Archives.Tests.Warc;

public sealed class WarcTests
{
    private static readonly byte[] Head = "HTTP/1.1 200 OK\r\n\r\n"u8.ToArray();

    [Fact]
    public void Each_record_is_found_again_at_its_offset_with_a_true_digest()
    {
        var random = new Random(1);
        using var folder = new TempFolder();
        var written = new List<(long Offset, long Length, byte[] Body)>();
        using (var writer = new WarcFileWriter(folder["a.warc.gz"]))
        {
            foreach (var size in new[] { 0, 1, 8191, 8192, 70_000, 3 << 20 }.Concat(Enumerable.Range(0, 60).Select(_ => random.Next(20_000))))
            {
                var body = random.GetItems<byte>("abc\r\n"u8, size);
                using var records = Encode(body, level: random.Next(10));
                written.Add((writer.Append(records), records.FirstLength, body));
            }
        }

        using var file = File.OpenRead(folder["a.warc.gz"]);
        Assert.Equal(
            written.Select(entry => (entry.Offset, (long?)entry.Length)),
            WarcReader.Read(file).Where(record => record.Type == "response").Select(record => (record.Offset, record.Length)));
        foreach (var (offset, _, body) in written)
        {
            using var record = WarcReader.ReadAt(file, offset);
            byte[] block = [.. Head, .. body];
            Assert.Equal(block, record.Block.ToArray());
            Assert.Equal("sha256:" + Convert.ToHexStringLower(SHA256.HashData(block)), record.Fields["warc-block-digest"]);
        }
    }

    [Fact]
    public void A_file_that_is_plain_or_gzipped_whole_is_read_too()
    {
        using var records = Encode("body"u8.ToArray());
        using var plain = new MemoryStream();
        new GZipStream(records.Bytes.AsStream(), CompressionMode.Decompress).CopyTo(plain);
        using var whole = new MemoryStream();
        using (var gzip = new GZipStream(whole, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(plain.ToArray());
        }

        foreach (var file in new[] { plain, whole })
        {
            var all = WarcReader.Read(file).ToList();
            Assert.Equal(["response", "request"], all.Select(record => record.Type));
            Assert.Equal(all[0].Id, WarcReader.ReadAt(file, all[1].Offset, all[1].IndexInMember).Fields["WARC-Concurrent-To"]);
        }
    }

    [Fact]
    public void A_file_cut_anywhere_inside_a_record_is_refused()
    {
        using var records = Encode("body"u8.ToArray());
        var bytes = records.Bytes.ToArray();

        foreach (var length in Enumerable.Range(1, bytes.Length - 1).Where(length => length != records.FirstLength))
        {
            Assert.Throws<WarcFormatException>(() => WarcReader.Read(new MemoryStream(bytes[..length])).ToList());
        }
    }

    [Fact]
    public void A_mutated_file_is_refused_or_gives_the_true_block()
    {
        var random = new Random(2);
        using var records = Encode("body"u8.ToArray());
        for (var round = 0; round < 1000; round++)
        {
            var bytes = records.Bytes.ToArray();
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);

            var error = Record.Exception(() => Assert.Equal([.. Head, .. "body"u8], WarcReader.Read(new MemoryStream(bytes)).ToList()[0].Block.ToArray()));
            Assert.True(error is null or WarcFormatException, error?.ToString());
        }
    }

    [Fact]
    public void A_value_cannot_add_a_field() =>
        Assert.Equal("operator: a  WARC-Type: b\r\n", Encoding.UTF8.GetString(new WarcFields { { "operator", "a\r\nWARC-Type: b" } }.ToBytes()));

    [Theory]
    [InlineData("warcio.js/redirect.warc", "response request")]
    [InlineData("warcio/example.warc", "warcinfo warcinfo response request revisit request")]
    [InlineData("warcio/example.warc.gz", "warcinfo warcinfo response request revisit request")]
    [InlineData("warcio/example-iana.org-chunked.warc", "warcinfo response request")]
    [InlineData("warcio/example-resource.warc.gz", "warcinfo warcinfo resource")]
    [InlineData("warcio/post-test.warc.gz", "response request response request response request")]
    [InlineData("jwarc/cc.warc.gz", "response")]
    public void Other_writers_files_are_read(string sample, string types)
    {
        using var file = File.OpenRead(Require.SharedData($"conformance/warc/{sample}"));

        Assert.Equal(types, string.Join(' ', WarcReader.Read(file).Select(record => record.Type)));
    }

    private static EncodedRecords Encode(byte[] body, int level = 2)
    {
        using var spool = new ByteSpool();
        spool.Write(body);
        var request = "GET / HTTP/1.1\r\n\r\n"u8.ToArray();
        return WarcEncoder.Encode(
            new HttpCapture(WebUrl.Parse("http://a.test/"), DateTimeOffset.UnixEpoch, request, Head, spool, WarcDigest.Of([], spool)), level);
    }
}
