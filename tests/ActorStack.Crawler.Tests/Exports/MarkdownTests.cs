using ActorStack.Crawler.Exports;
using ActorStack.Crawler.Exports.Markdown;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Tests.Exports;

public sealed class MarkdownTests
{
    [Theory]
    [InlineData("<h2>A <a href=#a>¶</a></h2><p>b\n c<br>d<hr>", "## A\n\nb c  \nd\n\n* * *")]
    [InlineData("a<b> b <strong>c</strong> </b><i>d</i> <code>`e</code><b></b>", "a **b c** *d* `` `e ``")]
    [InlineData(
        "<base href=/b/>!<a href='x(1)'><img src=i alt='[a]'></a> <a href=javascript:x>y</a>",
        "\\![![\\[a\\]](http://h/b/i)](http://h/b/x%281%29) y")]
    [InlineData("<ol start=9><li>a<ul><li>b</ul><li><p>c<p>d</ol>", "9. a\n   - b\n10. c\n\n    d")]
    [InlineData("<blockquote><p>a<p>b</blockquote>", "> a\n>\n> b")]
    [InlineData("<div class=highlight-python3><pre>\nif a:\n  <b>```</b>&lt;\n</pre></div>", "````python3\nif a:\n  ```<\n````")]
    [InlineData(
        "<table><tr><th colspan=2>a<th>b<tr><td rowspan=2>c|d<td><p>e<p>f<tr><td>g</table>",
        "| a |  | b |\n| --- | --- | --- |\n| c\\|d | e f |  |\n|  | g |  |")]
    [InlineData("<table><tr><td><h1>a</h1><td>b</table>", "# a\n\nb")]
    [InlineData(
        "<p># a *b* snake_case _c &lt;script> &amp;amp; R&D<p>1. d<p>- e",
        "\\# a \\*b\\* snake_case \\_c \\<script> \\&amp; R&D\n\n1\\. d\n\n\\- e")]
    public void Content_keeps_its_structure_and_text_stays_text(string html, string markdown) =>
        Assert.Equal(markdown, MarkdownWriter.Write(Page(html)));

    [Theory]
    [InlineData("<div>site</div><main><nav>toc</nav>text<script>x</script><p hidden>x</main><footer>legal</footer>")]
    [InlineData("<header><a href=/>home</a></header><div class='top sidebar'><a href=a>a</a></div>text<div id=footer>legal</div>")]
    [InlineData("<div role=navigation>a</div><div>b</div><article>text</article>")]
    public void Navigation_is_left_out(string html) => Assert.Equal("text", MarkdownWriter.Write(Page(html)));

    [Fact]
    public void Long_prose_stays_whatever_its_class() =>
        Assert.Equal(400, MarkdownWriter.Write(Page($"<div class=menu>{new string('a', 400)}</div>")).Length);

    [Fact]
    public void Plain_text_has_a_line_for_each_block() =>
        Assert.Equal("a b\nc\td\n e", PlainText.Of(Page("<h1>a  <i>b</i> </h1><table><tr><td>c<td>d</table><pre> e</pre>").Main));

    [Theory]
    [InlineData("<div>")]
    [InlineData("<b><a href=x>")]
    [InlineData("<ul><li>")]
    [InlineData("<table><tr><td>")]
    public void Endless_nesting_does_not_overflow_the_stack(string tags) =>
        Assert.StartsWith(
            "start", MarkdownWriter.Write(Page("start" + string.Concat(Enumerable.Repeat(tags, 10_000)))), StringComparison.Ordinal);

    [Fact]
    public void File_names_are_safe_and_distinct()
    {
        var names = new PageFileNames();
        string[] paths = ["/", "/a/b.html", "/%2e%2e%2f%2e%2e%2fx", "/CON", "/-rf?a=1/2", "/a.md/é", "/" + new string('x', 999), "/A/B"];
        var files = paths.Select(path => names.Next(WebUrl.Parse("http://h:81" + path))).ToList();
        Assert.Equal(
            ["index.md", "a/b.md", "_._.._x.md", "_CON.md", "_rf_a_1_2.md", "a_md/é.md", new string('x', 60) + ".md"],
            files[..^1].Select(file => file["h_81/".Length..]));
        Assert.Matches(@"^h_81/A/B~\w{16}\.md$", files[^1]);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("\t@a", "' @a")]
    [InlineData("-1, \"b\"", "\"'-1, \"\"b\"\"\"")]
    [InlineData("a;+1", "\"a;'+1\"")]
    [InlineData("a\r\n=b", "a  =b")]
    [InlineData("a=b", "a=b")]
    public void No_csv_cell_becomes_a_formula(string text, string cell) => Assert.Equal(cell, CsvExport.Cell(text));

    private static PageContent Page(string html) => new(html, WebUrl.Parse("http://h/"), WebEncoding.Utf8);
}
