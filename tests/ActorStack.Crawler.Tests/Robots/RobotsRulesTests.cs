using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Crawler.Robots;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Robots;

public sealed class RobotsRulesTests
{
    [Fact]
    public void A_verdict_names_its_line_and_other_records_are_read()
    {
        var rules = Parse("Sitemap: /s.xml\r\nUser-agent: *\r\nCrawl-delay: 9\r\nDisallow: /\r\n\r\n"
            + "User-agent: bot/2\r\nCrawl-delay: 0,5\r\nDisallow: /é # why\r\n");
        Assert.Equal(new RobotsVerdict(false, "Disallow: /é", 8), rules.Check(WebUrl.Parse("http://h/%c3%a9")));
        Assert.Equal(new RobotsVerdict(true), rules.Check(WebUrl.Parse("http://h/a")));
        Assert.Equal(TimeSpan.FromSeconds(0.5), rules.CrawlDelay);
        Assert.Equal(["/s.xml"], rules.Sitemaps);
    }

    [Theory]
    [InlineData("Disallow: /~joe", "/%7Ejoe", false)]
    [InlineData("Disallow: /%7ejoe", "/~joe", false)]
    [InlineData("Disallow: /admin", "/%61dmin", false)]
    [InlineData("Disallow: /%61dmin", "/admin", false)]
    [InlineData("Disallow: /a/b", "/a%2Fb", true)]
    [InlineData("Disallow: /my file", "/my file", false)]
    [InlineData("Disallow: /a-%2A.html", "/a-*.html", false)]
    [InlineData("Disallow: /a$b", "/a$b", false)]
    [InlineData("disalow /a", "/a", false)]
    [InlineData("Disallow:", "/", true)]
    [InlineData("Disallow: /a\nUser-agent: Bot-News\nDisallow: /b", "/b", true)]
    public void Spellings_of_one_path_match(string rule, string path, bool allowed) =>
        Assert.Equal(allowed, Parse("User-agent: *\n" + rule).Check(WebUrl.Parse("http://h" + path)).Allowed);

    [Theory]
    [InlineData("User-agent: *\nCrawl-delay: 1\n\nUser-agent: Greedy\nCrawl-delay: 600", 1)]
    [InlineData("User-agent: Greedy\nCrawl-delay: 600\n\nUser-agent: *\nCrawl-delay: 1", 1)]
    [InlineData("User-agent: Bot\nUser-agent: Greedy\nCrawl-delay: 600\nUser-agent: *\nCrawl-delay: 1", 600)]
    public void The_delay_of_another_crawler_is_not_ours(string text, int seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), Parse(text).CrawlDelay);

    [Fact]
    public void A_file_saved_as_utf16_is_obeyed() =>
        Assert.False(
            RobotsRules.Parse(Encoding.Unicode.GetBytes("\uFEFFUser-agent: *\nDisallow: /"), "Bot")
                .Check(WebUrl.Parse("http://h/")).Allowed);

    [Fact]
    public void Wildcards_match_as_a_regular_expression_does()
    {
        var random = new Random(1);
        for (var i = 0; i < 3000; i++)
        {
            var pattern = "/" + random.GetString("ab*", random.Next(6)) + (i % 2 == 0 ? "$" : "");
            var path = "/" + random.GetString("ab", random.Next(7));
            var verdict = Parse("User-agent: *\nDisallow: " + pattern).Check(WebUrl.Parse("http://h" + path));
            Assert.True(verdict.Allowed != Regex.IsMatch(path, "^" + pattern.Replace("*", ".*")), $"{pattern} {path}");
        }
    }

    [Fact]
    public void A_pattern_that_would_make_a_backtracking_matcher_hang_is_decided() => Assert.True(
        Parse("User-agent: *\nDisallow: /" + string.Concat(Enumerable.Repeat("*a", 500)) + "b")
            .Check(WebUrl.Parse("http://h/" + new string('a', 5000))).Allowed);

    private static RobotsRules Parse(string text) => RobotsRules.Parse(Encoding.UTF8.GetBytes(text), "Bot");
}
