namespace ActorStack.Rendering.Tests.Layout;

/// <summary>The expected boxes are those that Chromium gives for the same markup.</summary>
public sealed class InlineLayoutTests
{
    [Theory]
    [InlineData("<div x><img x style='vertical-align:top'>a</div>", "0,0 800x100 | 0,0 200x100")]
    [InlineData("<div x><img x style='vertical-align:bottom;height:10px'>a</div>", "0,0 800x30 | 0,20 20x10")]
    [InlineData(
        "<div x style='line-height:0'><span x style='display:inline-block;line-height:30px'>a<br>b</span></div>",
        "0,0 800x60 | 0,0 12x60")]
    public void Atomic_inlines_set_the_height_of_the_line(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData("<div style='text-align:center;text-indent:20px'><img x style='vertical-align:top'></div>", "310,0 200x100")]
    [InlineData("<div dir=rtl><img x style='vertical-align:top'></div>", "600,0 200x100")]
    [InlineData("<div style='width:300px;text-align:justify'>a <img x style='vertical-align:top'> bbbbbbbbbb</div>", "100,0 200x100")]
    public void Lines_are_aligned(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Fact]
    public void What_an_ellipsis_hides_keeps_its_box() => TestPage.AssertBoxes(
        "<div style='width:85px;overflow:hidden;white-space:nowrap;text-overflow:ellipsis'>aaaaaaaaaa<img x style='vertical-align:top'>",
        "120,0 200x100");

    [Fact]
    public void A_font_feature_is_passed_to_the_shaper()
    {
        Assert.Equal(Boxes("font-kerning:none"), Boxes("font-feature-settings:\"kern\" off"));
        Assert.NotEqual(Boxes(""), Boxes("font-kerning:none"));

        static string Boxes(string style)
        {
            using var page = new TestPage($"<span x style='font-family:serif;{style}'>AVAVAV</span>");
            return page.Boxes();
        }
    }

    [Theory]
    [InlineData("", "aaa bbb ccc", "aaa bbb|ccc")]
    [InlineData("", " a \n <b> b </b> c ", "a b c")]
    [InlineData("", "aaa bb<b>bbb</b> c", "aaa|bbbbb c")]
    [InlineData("", "aaaaa&shy;bbbbb", "aaaaa\u00AD\u2010|bbbbb")]
    [InlineData("white-space:nowrap", "aaaa bbbb<wbr>c<br>d", "aaaa bbbb\u200B|c|d")]
    [InlineData("white-space:pre-line", "a  b\n c", "a b|c")]
    [InlineData("white-space:break-spaces", "aaaaaa   b", "aaaaaa | \u0020b")]
    [InlineData("overflow-wrap:break-word", "a bbbbbbbbb", "a|bbbbbbb|bb")]
    [InlineData("word-break:break-all", "a bbbbbbbbb", "a bbbbb|bbbb")]
    [InlineData("text-wrap:balance", "a b c d e", "a b c|d e")]
    [InlineData("text-transform:uppercase", "straße oﬃce", "STRASSE|OFFICE")]
    [InlineData("overflow:hidden;text-overflow:ellipsis;width:5px", "abc", "a…")]
    [InlineData("overflow:hidden;text-overflow:ellipsis", "abcdefghij", "abcdef…")]
    [InlineData("overflow:hidden;text-overflow:ellipsis;direction:rtl", "abcdefghij", "…efghij")]
    [InlineData("", "a <bdo dir=rtl><i>b</i><b>c</b></bdo> d", "a cb d")]
    [InlineData("direction:rtl", "a<bdi>b</bdi><bdi>c</bdi>", "cba")]
    public void Text_is_broken_into_lines(string style, string html, string lines)
    {
        using var page = new TestPage($"<div style='width:85px;{style}'>{html}</div>");
        Assert.Equal(lines.Replace('\u2010', '-'), page.Lines().Replace('\u2010', '-'));
    }

    [Theory]
    [InlineData("", "<ol start=3 reversed><li>a<li>b<li value=9>c</ol>", "3. a|2. b|9. c")]
    [InlineData("", "<ol type=i><li>a<ol type=A><li>b</ol><li>c</ol>", "i. a|A. b|ii. c")]
    [InlineData("div { counter-reset: n } p::before { counter-increment: n; content: counters(n, '.') }",
        "<div><p></p><div><p></div><p></div>", "1|1.1|1.2")]
    [InlineData("a::after { content: ' (' attr(href) ')' }", "<a href=u>a</a> <q>b<q>c</q></q>", "a (u) “b‘c’”")]
    [InlineData("p::before { content: 'a'; display: list-item; list-style: armenian; counter-set: list-item 21 }", "<p></p>", "ԻԱ. a")]
    [InlineData("p::first-letter { text-transform: uppercase }", "<p><i>“ab</i></p>", "“Ab")]
    [InlineData("p { width: 85px } p::first-line { letter-spacing: 12px }", "<p>aa bb cc</p>", "aa|bb cc")]
    public void Content_is_generated(string css, string html, string lines)
    {
        using var page = new TestPage($"<style>{css}</style>{html}");
        Assert.Equal(lines, page.Lines());
    }
}
