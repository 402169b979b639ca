using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Web;

public sealed class PublicSuffixConformanceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_case_passes(bool onEmbeddedList)
    {
        var service = onEmbeddedList
            ? EffectiveTldService.Default
            : EffectiveTldService.FromList(File.ReadAllText(Require.SharedData("conformance/psl/public_suffix_list.dat")));
        var cases = File.ReadLines(Require.SharedData("conformance/psl/tests.txt"))
            .Where(line => line.Length > 0 && line[0] != '/').Select(line => line.Split(' ')).ToList();

        // The service answers in ASCII, so Unicode expectations are compared in that form.
        Assert.All(cases, pair => Assert.Equal(
            pair[1] == "null" ? null : WebUrl.Parse("http://" + pair[1]).Host,
            service.TryGetBaseDomain(pair[0] == "null" ? "" : pair[0], out var domain) ? domain : null));
        Assert.Equal(78, cases.Count);
    }
}
