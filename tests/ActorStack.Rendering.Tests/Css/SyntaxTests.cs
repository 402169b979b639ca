using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Tests.Layout;

namespace ActorStack.Rendering.Tests.Css;

public sealed class SyntaxTests
{
    [Theory]
    [InlineData("a/**/b -1.5e2px 5% #1a", "Ident:a Ident:b Dimension:px Percentage: Hash:1a")]
    [InlineData("\\31 0 'a\\\nb' url( x\\).png )", "Ident:10 String:ab Url:x).png")]
    [InlineData("url(a b) 'open\n@x", "Bad: Bad: AtKeyword:x")]
    [InlineData("f(a [b", "Function:f")]
    public void Text_becomes_tokens(string css, string tokens) =>
        Assert.Equal(tokens, string.Join(' ', Tokenizer.Read(css).Select(token => $"{token.Type}:{token.Text}")));

    [Theory]
    [InlineData("p { width: 1px; width: -2px; width: 3 px; width: 4; colour: red }")]
    [InlineData("p { width: 1px } p, p:unknown { width: 2px }")]
    [InlineData("@unknown { p { width: 2px } } p { *zoom: 1; junk (;) junk; width: 1px")]
    [InlineData("<!-- p { width: 1px } --> } p { width: 2px }")]
    [InlineData("\uFEFFp {\r\n WIDTH : 1PX ! IMPORTANT; width: 2px }")]
    [InlineData("@supports (display: grid) and (not (display: junk)) { p { width: 1px } } @supports (junk: 1) { p { width: 2px } }")]
    [InlineData("body { & > p { @media screen { width: 1px } } div { width: 2px } }")]
    public void What_is_not_understood_is_skipped(string css)
    {
        using var page = new TestPage("<p></p>");
        page.Sheets.Add(new(StyleSheet.Parse(css, TestPage.Url)));
        Assert.Equal(1, page.StyleOf("p").Width.Pixels);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("print, only screen and (min-width: 50em)", true)]
    [InlineData("not all and (max-width: 799px)", true)]
    [InlineData("(400px < width <= 800px) and (orientation: landscape)", true)]
    [InlineData("(min-aspect-ratio: 16/9) or (min-resolution: 2dppx)", false)]
    [InlineData("(prefers-color-scheme: dark)", false)]
    [InlineData("not (unknown)", false)]
    [InlineData("screen and", false)]
    public void Media_queries_are_answered(string query, bool holds) => Assert.Equal(holds, MediaQuery.Matches(query, new(800, 600)));

    [Fact]
    public void Imports_and_fonts_have_absolute_urls()
    {
        var sheet = StyleSheet.Parse(
            """
            @import "a.css" print; @import url(/b.css) layer(x);
            @font-face {
              font-family: My Font; src: local(Arial), url(f.woff2) format("woff2");
              font-weight: 100 900; unicode-range: U+4E??, U+1e3-1EFF
            }
            @import "late.css";
            """,
            TestPage.Url);

        Assert.Equal(["http://site.test/docs/a.css", "http://site.test/b.css"], sheet.Imports.Select(import => import.Url));
        var face = Assert.Single(sheet.FontFaces).Face;
        Assert.Equal(("My Font", (100, 900)), (face.Family, face.Weight));
        Assert.Equal([new("Arial", IsLocal: true), new("http://site.test/docs/f.woff2", "woff2")], face.Sources);
        Assert.Equal([(0x4E00, 0x4EFF), (0x1E3, 0x1EFF)], face.UnicodeRanges);
    }
}
