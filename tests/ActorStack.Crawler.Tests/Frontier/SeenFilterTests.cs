using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Frontier;

public sealed class SeenFilterTests
{
    private static readonly WebUrl Url = WebUrl.Parse("http://example.org/");

    [Fact]
    public void Only_a_link_that_is_no_better_than_a_known_one_is_held_back()
    {
        var (filter, key) = (new SeenFilter(), UrlKey.Of("a", seed: 1));
        filter.Add(new Candidate(Url, key, UrlKind.Page, 1) { Refusal = Decision.Skip(Reasons.Scope, "") });
        Assert.True(filter.Has(key));
        Assert.False(filter.HasAccepted(key, UrlKind.Page, 9));

        filter.Add(new Candidate(Url, key, UrlKind.Page, 3));
        filter.Add(new Candidate(Url, key, UrlKind.Page, 0) { Refusal = Decision.Skip(Reasons.NoFollow, "") });
        Assert.True(filter.HasAccepted(key, UrlKind.Page, 3));
        Assert.False(filter.HasAccepted(key, UrlKind.Page, 2));
        Assert.False(filter.HasAccepted(key, UrlKind.Image, 3));
    }

    [Fact]
    public void Keys_that_share_a_place_are_forgotten_but_never_confused()
    {
        var (filter, random) = (new SeenFilter(), new Random(1));
        var keys = Enumerable.Range(0, 200).Select(_ => new UrlKey(High: 2, random.NextInt64())).ToArray();
        for (var added = 0; added < 100; added++)
        {
            filter.Add(new Candidate(Url, keys[added], UrlKind.Page, 0));
            Assert.True(filter.Has(keys[added]));
            Assert.Equal(Math.Min(added + 1, 4), keys[..(added + 1)].Count(filter.Has));
            Assert.DoesNotContain(keys[(added + 1)..], filter.Has);
        }
    }

    [Fact]
    public void It_grows_to_hold_what_a_large_crawl_keeps_meeting()
    {
        var filter = new SeenFilter();
        var keys = Enumerable.Range(0, 100_000).Select(number => UrlKey.Of($"{number}", seed: 1)).ToArray();
        foreach (var key in keys)
        {
            filter.Add(new Candidate(Url, key, UrlKind.Page, 0));
        }

        Assert.InRange(keys.Count(filter.Has), 95_000, 100_000);
        Assert.DoesNotContain(keys, key => filter.Has(key with { Low = ~key.Low }));
    }
}
