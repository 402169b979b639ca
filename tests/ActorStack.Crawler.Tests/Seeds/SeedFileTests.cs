using System.Text;
using ActorStack.Crawler.Seeds;

namespace ActorStack.Crawler.Tests.Seeds;

public sealed class SeedFileTests
{
    [Theory]
    [InlineData("s.txt", "# mine\n\n a.org \nhttps://b.org/ # second\n")]
    [InlineData("s.txt", "URL\r\n\"a.org\"\r\n<https://b.org/>")]
    [InlineData("s.txt", "https://a.org/, https://b.org/")]
    [InlineData("s.txt", "a.org,First\nb.org,Second")]
    [InlineData("s.txt", "First\thttps://a.org/\nSecond\tb.org")]
    [InlineData("s.csv", "https://a.org/,1\nhttps://b.org/,2")]
    [InlineData("s.csv", "1,a.org\n2,b.org")]
    [InlineData("s.csv", "https://a.org/,https://b.org/")]
    [InlineData("s.csv", "sep=;\nSites to keep;;\n;;\nName;Web address;Cost\n\"A; Inc\";a.org;1,5\nB;b.org;2,5\n;;")]
    [InlineData("s.csv", "#,referrer,url\n1,https://x.org/,https://a.org/\n2,https://y.org/,https://b.org/")]
    [InlineData("s.csv", "note,Adresse\n\"two\nlines, \"\"quoted\"\"\",a.org\n5\" disk,b.org")]
    [InlineData("s.csv", "file,where\nreport.pdf,a.org\nnotes.txt,b.org")]
    [InlineData("s.csv", "name,url\n\"stray,a.org\nB,b.org")]
    public void Lists_and_tables_give_their_seeds(string name, string text) =>
        Assert.Equal("https://a.org/ https://b.org/", Read(name, Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("s.txt", "http://h/w=8,q=7;x\nhttp://h/a,b", "http://h/w=8,q=7;x http://h/a,b")]
    [InlineData("s.csv", "url\nhttp://h/a,b\nhttp://h/c", "http://h/a,b http://h/c")]
    [InlineData("s.csv", "url\nhttp://h/a,b", "http://h/a,b")]
    [InlineData("s.csv", "name,url\nA,http://h/a,b\nB,\"http://h/c,d\"", "http://h/a,b http://h/c,d")]
    public void A_comma_inside_a_url_stays_there(string name, string text, string seeds) =>
        Assert.Equal(seeds, Read(name, Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData(
        "s.txt",
        "not a url\na.org\nhtp://b.org\n\noops\nhttp://[x\nlocalhost:81",
        "1! https://a.org/ 3! 5! 6! http://localhost:81/")]
    [InlineData("s.csv", "name,url\nA,\nB,b.org\nC,42", "2! https://b.org/ 4!")]
    public void Bad_lines_are_reported_by_number_and_the_rest_are_kept(string name, string text, string outcome) =>
        Assert.Equal(outcome, Read(name, Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void Utf16_is_read_and_a_legacy_code_page_is_reported_not_guessed()
    {
        Assert.Equal("http://h/%C3%A9", Read("s.txt", Encoding.Unicode.GetBytes("\uFEFFurl\tname\r\nhttp://h/é\té")));
        Assert.Equal("1! http://h/", Read("s.txt", Encoding.Latin1.GetBytes("http://h/é\nhttp://h/")));
    }

    private static string Read(string name, byte[] content)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder[name], content);
        var events = new List<string>();
        foreach (var url in SeedFile.Read(folder[name], (line, _) => events.Add($"{line}!")))
        {
            events.Add(url.Href);
        }

        return string.Join(' ', events);
    }
}
