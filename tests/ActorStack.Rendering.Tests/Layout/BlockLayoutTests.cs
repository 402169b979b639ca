namespace ActorStack.Rendering.Tests.Layout;

/// <summary>The expected boxes are those that Chromium gives for the same markup.</summary>
public sealed class BlockLayoutTests
{
    [Theory]
    [InlineData("<div style='height:10px;margin:20px'></div><div x style='height:10px;margin:30px'></div>", "30,60 740x10")]
    [InlineData("<div x style='margin-top:5px'><div x style='height:10px;margin:20px 0'></div></div>", "0,20 800x10 | 0,20 800x10")]
    [InlineData("<div style='height:10px;margin-bottom:20px'></div><div style='margin:-5px 0 40px'></div><div x>a</div>", "0,45 800x30")]
    [InlineData("<div x style='overflow:hidden'><div x style='height:10px;margin:20px 0'></div></div>", "0,0 800x50 | 0,20 800x10")]
    public void Vertical_margins_collapse(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div x style='float:left;width:500px;height:50px'></div><div x style='float:right;width:400px;height:9px'></div>",
        "0,0 500x50 | 400,50 400x9")]
    [InlineData("<div style='float:left;width:100px;height:50px'></div><span x style='display:inline-block'>a</span>", "100,0 12x30")]
    [InlineData("<div style='float:left;width:100px;height:50px'></div><div x style='overflow:hidden'>a</div>", "100,0 700x30")]
    [InlineData("<div style='float:left;width:100px;height:50px'></div><div x style='clear:left;margin-top:20px'>a</div>", "0,50 800x30")]
    [InlineData("<div><div x style='float:left'>a</div><div style='margin-top:40px'>b</div></div>", "0,40 12x30")]
    public void Floats_stack_and_push_others_aside(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData("<img x style='display:block;width:100px'><img x style='display:block;max-height:25px'>", "0,0 100x50 | 0,50 50x25")]
    [InlineData("<img x style='display:block;min-width:400px;max-height:150px'>", "0,0 400x150")]
    [InlineData(
        "<div x style='width:160px;aspect-ratio:16/9'></div><svg x viewBox='0 0 4 1' style='display:block'></svg>",
        "0,0 160x90 | 0,90 800x200")]
    public void Replaced_elements_keep_their_ratio(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<div style='position:relative;margin:10px;height:100px'><p x style='position:absolute;inset:5px;margin:0'></p></div>",
        "15,15 770x90")]
    [InlineData("<div x style='position:fixed;inset:0;margin:auto;width:100px;height:50px'></div>", "350,275 100x50")]
    [InlineData(
        "<div>a</div><div x style='position:absolute'>bb</div><div x style='position:relative;left:10%;top:-5px'>c</div>",
        "0,30 24x30 | 80,25 800x30")]
    [InlineData("<div style='transform:translate(7px);height:50px'><div x style='position:fixed;bottom:0'>a</div></div>", "7,20 12x30")]
    [InlineData("<div style='height:900px'></div><div x style='position:sticky;bottom:0'>a</div>", "0,570 800x30")]
    [InlineData("<a style='position:relative'><div>a</div><i x style='position:absolute;inset:0'></i></a>", "0,0 800x30")]
    [InlineData("<div>a</div><a style='position:relative'><b style='float:right'><i x style='position:absolute;left:0;top:0'>", "0,30 0x0")]
    public void Positioned_boxes_use_their_containing_block(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData("<div x style='columns:2;column-gap:20px'><div>a</div><div>b</div><div x>c</div></div>", "0,0 800x60 | 410,0 390x30")]
    public void Columns_are_balanced(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData("<div x style='zoom:2;width:50%;padding:5px'>a</div>", "0,0 420x80")]
    [InlineData("<div style='zoom:.5'><img x style='display:block'><div x style='width:2rem;height:1em'></div></div>",
        "0,0 100x50 | 0,50 16x10")]
    public void Zoom_scales_lengths_fonts_and_images(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Fact]
    public void A_contained_box_takes_the_size_that_it_states() =>
        TestPage.AssertBoxes("<div x style='float:left;contain:size;contain-intrinsic-size:auto 70px 9px'>a</div>", "0,0 70x9");

    [Fact]
    public void The_legend_of_a_grid_fieldset_is_not_an_item() => TestPage.AssertBoxes(
        "<fieldset style='display:grid;grid:auto/1fr 1fr;margin:0;padding:0;border:0'><legend>a</legend><div x>b</div></fieldset>",
        "0,30 400x30");

    [Fact]
    public void The_contents_of_details_can_be_styled() => TestPage.AssertBoxes(
        "<style>::details-content { content-visibility: visible; padding: 5px }</style><details x><summary>a</summary>b", "0,0 800x70");

    [Fact]
    public void The_old_flexbox_packs_and_aligns() => TestPage.AssertBoxes(
        "<div style='display:-webkit-box;-webkit-box-pack:end;-webkit-box-align:center;height:50px'><div x>a</div></div>", "788,10 12x30");

    [Theory]
    [InlineData(
        "<div x style='writing-mode:vertical-rl;height:100px'><div x>a</div><div x style='block-size:10px'></div></div>",
        "0,0 40x100 | 10,0 30x100 | 0,0 10x100")]
    public void Vertical_writing_turns_the_axes(string html, string boxes) => TestPage.AssertBoxes(html, boxes);

    [Theory]
    [InlineData(
        "<style>@container (width < 300px) { p { width: 50cqw } }</style><div style='container-type:inline-size;width:200px'><p x>a</div>",
        "0,20 100x30")]
    public void Container_queries_see_the_laid_out_size(string html, string boxes) => TestPage.AssertBoxes(html, boxes);
}
