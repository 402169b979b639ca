using ActorStack.Rendering.Tests.Layout;

namespace ActorStack.Rendering.Tests.Css;

public sealed class SelectorTests
{
    private const string Html = """
        <div id=a lang=en-GB><p id=b class="x y"></p><span id=c title="one two">t</span><p id=d class=x><a id=e href=/u.PDF></a></p></div>
        <div id=f dir=rtl><input id=g type=CHECKBOX checked disabled></div>
        """;

    [Theory]
    [InlineData("div > .x.y, #e", "be")]
    [InlineData("p ~ *", "cd")]
    [InlineData("p + span + p a", "e")]
    [InlineData("[title~=two], [href$='.pdf' i], [lang|=en], [type=checkbox]", "aceg")]
    [InlineData("div > :nth-child(odd)", "bdg")]
    [InlineData("div > :nth-last-child(-n + 2 of p, input)", "bdg")]
    [InlineData("p:last-of-type, :only-child:empty", "deg")]
    [InlineData("div :not(p, p *)", "cg")]
    [InlineData(":is(span, :junk), :where(#f) *", "cg")]
    [InlineData("div:has(> p a), p:has(+ span), span:has(~ .x)", "abc")]
    [InlineData(":any-link:lang(en), :checked:disabled:dir(rtl), :hover", "eg")]
    [InlineData("p:has(~ p > a), div:has(+ div [checked]), div:has(span ~ span)", "ab")]
    [InlineData("p::before { &:first-child { order: 1 } } #c, ::picker(select)", "c")]
    [InlineData(".X, #A", "")]
    public void Selectors_match(string selector, string ids)
    {
        using var page = new TestPage($"<style>{selector} {{ order: 1 }}</style>{Html}");
        Assert.Equal(ids, Matched(page));
    }

    [Fact]
    public void Quirks_mode_ignores_the_case_of_classes_and_ids()
    {
        using var page = new TestPage($"<style>#A .X {{ order: 1 }}</style>{Html}", doctype: "");
        Assert.Equal("bd", Matched(page));
    }

    [Fact]
    public void Random_selectors_match_what_the_dom_library_matches()
    {
        var random = new Random(7);
        string[] compounds = ["i", "b", "*", ".k", "b.k", ":first-child", ":nth-child(2n)", ":not(.k)", "i:last-of-type", ":empty"];
        string[] combinators = [" ", " > ", " + ", " ~ "];
        for (var round = 0; round < 300; round++)
        {
            var selector =
                string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Pick(compounds) + Pick(combinators))) + Pick(compounds);
            using var page = new TestPage($"<style>main {selector} {{ order: 1 }}</style><main>{Tree(4)}</main>");
            var matched = page.Document.All.Where(element => page.Styled.StyleOf(element)?.Order == 1);
            Assert.True(matched.SequenceEqual(page.Document.QuerySelectorAll($"main {selector}")), selector);
        }

        string Pick(string[] choices) => choices[random.Next(choices.Length)];

        string Tree(int depth) => string.Concat(Enumerable.Range(0, depth == 0 ? 0 : random.Next(4))
            .Select(_ => Pick(["i", "b"])).Select(tag => $"<{tag} class={Pick(["k", "l"])}>{Tree(depth - 1)}</{tag}>"));
    }

    // Past a few siblings the answers come from what their parent remembers.
    [Fact]
    public void Long_rows_of_siblings_match_as_a_plain_search_does()
    {
        var random = new Random(5);
        for (var round = 0; round < 20; round++)
        {
            var row = string.Concat(Enumerable.Range(0, 60).Select(_ => random.Next(25) switch { 0 => 'b', 1 => 'u', _ => 'i' }));
            Check("b ~ u ~ *", i => row.IndexOf('b') is >= 0 and var b && b < i && row[b..i].Contains('u'));
            Check(":has(~ b + i)", i => row[(i + 1)..].Contains("bi"));
            Check(":nth-child(3n of i)", i => row[i] == 'i' && row.AsSpan(0, i + 1).Count('i') % 3 == 0);
            Check(":nth-last-child(2 of b, u)", i => row[i] != 'i' && row[i..].Count(tag => tag != 'i') == 2);

            void Check(string selector, Func<int, bool> isMatch)
            {
                var html = string.Concat(row.Select((tag, i) => $"<{tag} id={i},></{tag}>"));
                using var page = new TestPage($"<style>main > {selector} {{ order: 1 }}</style><main>{html}</main>");
                Assert.Equal(string.Concat(Enumerable.Range(0, row.Length).Where(isMatch).Select(i => $"{i},")), Matched(page));
            }
        }
    }

    private static string Matched(TestPage page) =>
        string.Concat(page.Document.All.Where(element => page.Styled.StyleOf(element)?.Order == 1).Select(element => element.Id));
}
