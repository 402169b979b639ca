namespace ActorStack.Rendering.Tests.Layout;

/// <summary>The expected boxes are those that Chromium gives for the same markup.</summary>
public sealed class FlexAndGridTests
{
    [Theory]
    [InlineData(
        "<div style='display:flex'><div x style='flex:1'>a</div><div x style='flex:3;max-width:200px'></div></div>",
        "0,0 600x30 | 600,0 200x30")]
    [InlineData(
        "<div style='display:flex;width:100px'><div x style='width:200px'>aaaaaa</div><div x style='width:200px'></div></div>",
        "0,0 72x30 | 72,0 28x30")]
    [InlineData(
        "<div style='display:flex;flex-direction:column;min-height:200px'><div x style='flex:1'></div><div x>a</div></div>",
        "0,0 800x170 | 0,170 800x30")]
    public void Flex_items_grow_and_shrink(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div style='display:flex;flex-wrap:wrap;gap:10px;justify-content:center'><img x style='width:500px'>"
        + "<img x style='width:400px'></div>",
        "150,0 500x250 | 200,260 400x200")]
    [InlineData(
        "<div style='display:flex;align-items:baseline'><div x>a</div><div x style='padding-top:20px;margin-left:auto'>b</div></div>",
        "0,20 12x30 | 788,0 12x50")]
    [InlineData("<div dir=rtl style='display:flex'><div x style='order:1'>a</div><div x>bb</div></div>", "764,0 12x30 | 776,0 24x30")]
    public void Flex_lines_wrap_and_align(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div style='display:grid;grid-template-columns:100px auto 1fr;gap:10px'><i x></i><i x>aa</i><i x></i></div>",
        "0,0 100x30 | 110,0 24x30 | 144,0 656x30")]
    [InlineData(
        "<div style='display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr))'><i x>a</i><i x></i></div>",
        "0,0 400x30 | 400,0 400x30")]
    [InlineData(
        "<div style='display:grid;grid:auto/min-content auto;width:300px'><i style='grid-column:1/3'>aaaa</i><i x>a a</i></div>",
        "0,30 12x60")]
    public void Grid_tracks_are_sized(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div style=\"display:grid;grid:'a b' 40px 'c b' 50px/100px 200px\"><i x style=\"grid-area:b\"></i><i x></i><i x></i></div>",
        "100,0 200x90 | 0,0 100x40 | 0,40 100x50")]
    [InlineData(
        "<div style='display:grid;grid:auto-flow dense 10px/9px 9px'><i></i><i x style='grid-column:span 2'></i><i x></i></div>",
        "0,10 18x10 | 9,0 9x10")]
    [InlineData("<div style='display:grid;grid:90px/90px;place-items:center end'><i x>a</i></div>", "78,30 12x30")]
    public void Grid_items_are_placed(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div style='display:grid;grid:auto/auto 1fr'><i x></i><b style='display:grid;grid:auto/subgrid;grid-column:1/3'>"
        + "<i>aaa</i><i x></i></b></div>",
        "0,0 36x0 | 36,0 764x30")]
    public void A_subgrid_shares_the_tracks_of_its_parent(string html, string boxes) => TestPage.AssertBoxes(html, boxes);
}
