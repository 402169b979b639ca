using System.Text;
using ActorStack.Archives.Cdxj;

namespace ActorStack.Archives.Tests.Cdxj;

public sealed class CdxjTests
{
    [Theory]
    [InlineData("https://WWW2.Example.org/Index.html?b=1&a=2#x", "org,example)/index.html?a=2&b=1")]
    [InlineData("http://me@127.0.0.1:8080", "1,0,0,127:8080)/")]
    [InlineData("urn:view:http://a/", "urn:view:http://a/")]
    public void The_key_is_the_one_that_replay_computes(string url, string key) => Assert.Equal(key, Surt.Of(url));

    [Fact]
    public void A_line_reads_back()
    {
        var entry = new CdxjEntry(
            "http://a/\"", DateTimeOffset.FromUnixTimeSeconds(1_600_000_000), "text/html", 200, "sha256:00", "a.warc.gz", 1L << 33, 9);
        Assert.Equal(entry, CdxjEntry.Parse(entry.ToString()));
        Assert.StartsWith("a)/%22?__wb_method=put ", (entry with { Method = "PUT" }).ToString(), StringComparison.Ordinal);
        Assert.Null(CdxjEntry.Parse("a)/ 20200101000000 {broken"));
    }

    [Theory]
    [InlineData("application/x-www-form-urlencoded; charset=UTF-8", "say=Hi&to=Mom", "say=Hi&to=Mom")]
    [InlineData(
        "application/json", """{"id":44.0,"v":[true,null],"in":{"id":"a+b&c= d"}}""", "id=44&v=true&v.2_=null&id.2_=a%2Bb%26c%3D+d")]
    [InlineData("application/json", "{", "")]
    [InlineData("text/plain", """{"a":1}""", "a=1")]
    [InlineData("text/plain", "hello", "__wb_post_data=aGVsbG8=")]
    [InlineData("", "hello", "__wb_post_data=aGVsbG8=")]
    [InlineData(
        "multipart/form-data; boundary=X", "--X\r\nContent-Disposition: form-data; name=\"q\"\r\n\r\né 1\r\n--X--\r\n", "q=%C3%A9+1")]
    [InlineData("text/plain", "", "")]
    public void A_request_body_is_spelt_as_a_query(string type, string body, string query) =>
        Assert.Equal(query, RequestQuery.Of(type, Encoding.UTF8.GetBytes(body)) ?? "");

    [Fact]
    public void The_body_of_a_post_is_in_the_key_and_reads_back()
    {
        var entry = new CdxjEntry("http://a/q?z=1", DateTimeOffset.UnixEpoch, "text/html", 200, "sha256:00", "a.warc.gz", 0, 9)
        {
            Method = "POST",
            RequestBody = "b=%7BX%26%0A%20",
        };
        Assert.StartsWith("a)/q?__wb_method=post&b={x%26&z=1 1970", entry.ToString(), StringComparison.Ordinal);
        Assert.Equal(entry, CdxjEntry.Parse(entry.ToString()));
    }

    [Fact]
    public void Lines_that_spill_to_disk_come_back_sorted()
    {
        var random = new Random(1);
        var lines = Enumerable.Range(0, 2000).Select(_ => random.GetString("aB,) ", random.Next(9))).ToList();
        using var sorter = new LineSorter(charsPerRun: 500);
        lines.ForEach(sorter.Add);
        Assert.Equal(lines.Order(StringComparer.Ordinal), sorter.Sorted());
    }
}
