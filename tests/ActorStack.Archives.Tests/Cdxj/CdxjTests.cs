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
