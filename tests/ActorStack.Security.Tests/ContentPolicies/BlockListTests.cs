using System.Text;
using ActorStack.Core;
using ActorStack.Security.ContentPolicies;

namespace ActorStack.Security.Tests.ContentPolicies;

public sealed class BlockListTests
{
    private const string List = """
        # A hosts file
        127.0.0.1 localhost
        fe80::1%lo0 localhost
        ff02::1 ip6-allnodes
        0.0.0.0 0.0.0.0
        0.0.0.0	one.test Two.test. # and a comment

        ! Domains
        ads.test
        *.wild.test
        ||filter.test^
        "bücher.test",
        https://site.test/
        """;

    [Theory]
    [InlineData("one.test two.test", 6)]
    [InlineData("ads.test a.b.ads.test", 9)]
    [InlineData("x.wild.test", 10)]
    [InlineData("filter.test", 11)]
    [InlineData("xn--bcher-kva.test", 12)]
    [InlineData("site.test", 13)]
    [InlineData("www.one.test bads.test ads.test.example test localhost ip6-allnodes", null)]
    public void A_hosts_entry_blocks_its_names_and_a_domain_its_subdomains_too(string hosts, int? line) =>
        Assert.All(hosts.Split(' '), host => Assert.Equal(line, Parse(List).FindLine(host)));

    [Theory]
    [InlineData("site.test##.advert")]
    [InlineData("||ads.test^$third-party")]
    [InlineData("https://site.test/only/this")]
    [InlineData("two words")]
    [InlineData("@@||good.test^")]
    public void A_line_of_another_kind_of_list_is_refused_by_its_number(string line) =>
        Assert.StartsWith(
            "Line 2 of the block list list.txt", Assert.Throws<ActorStackException>(() => Parse("ads.test\n" + line)).Message);

    [Fact]
    public void A_list_saved_on_windows_reads_like_a_clean_one()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["list"], List.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(12, BlockList.Read(folder["list"]).FindLine("xn--bcher-kva.test"));
    }

    [Fact]
    public void A_damaged_list_is_read_or_clearly_refused() =>
        Assert.NotEqual(
            0, Damage.Survives<ActorStackException>(Encoding.UTF8.GetBytes(List), bytes => Parse(Encoding.UTF8.GetString(bytes))));

    private static BlockList Parse(string text) => new("list.txt", text.Split('\n').Select((line, index) => (index + 1, line)));
}
