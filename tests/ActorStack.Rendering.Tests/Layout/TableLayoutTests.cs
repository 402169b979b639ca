namespace ActorStack.Rendering.Tests.Layout;

/// <summary>The expected boxes are those that Chromium gives for the same markup.</summary>
public sealed class TableLayoutTests
{
    [Theory]
    [InlineData("<table x style='border-spacing:4px'><td x>aa<td x>b</table>", "0,0 52x40 | 4,4 26x32 | 34,4 14x32")]
    [InlineData(
        "<table width=400 cellspacing=0 cellpadding=0><td x width=25%>a<td x>bb<td x>c</table>",
        "0,0 100x30 | 100,0 200x30 | 300,0 100x30")]
    [InlineData(
        "<table cellspacing=0 cellpadding=0><tr><td colspan=2>aaaaaa<td x rowspan=2>b<tr><td x>c<td x>dd</table>",
        "72,0 12x60 | 0,30 24x30 | 24,30 48x30")]
    public void Automatic_layout_shares_the_width(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<table width=300 cellspacing=0 cellpadding=0 style='table-layout:fixed'><tr><td x width=50>a<td x><tr><td>aaaaaaaaaa</table>",
        "0,0 50x30 | 50,0 250x30")]
    public void Fixed_layout_reads_only_the_first_row(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<table x style='border-collapse:collapse;border:10px solid'><td x style='border:4px solid'>a<td x>b</table>",
        "0,0 52x52 | 5,5 21x42 | 26,5 21x42")]
    public void Collapsed_borders_are_shared(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div x style='display:table-cell'>a</div> <div x style='display:table-cell;height:50px'>bb</div>",
        "0,0 12x50 | 12,0 24x50")]
    public void Missing_parts_are_supplied(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData("<table x style='border:5px solid'><caption x>a</caption><td x>bbb</table>", "0,0 52x76 | 0,0 52x30 | 7,37 38x32")]
    public void Captions_lie_outside_the_border(string html, string boxes) => TestPage.AssertBoxes(html, boxes);
}
