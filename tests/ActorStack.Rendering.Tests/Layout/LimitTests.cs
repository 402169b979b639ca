using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Tests.Layout;

public sealed class LimitTests
{
    [Theory]
    [InlineData(20, "nested more than 20 deep were left out")]
    [InlineData(int.MaxValue, "for lack of stack")]
    public void A_document_too_deep_for_the_limit_or_the_stack_is_cut_short(int maxDepth, string reason)
    {
        using var page = new TestPage("<p x>seen</p>") { Limits = new(maxDepth) };
        var nest = page.Document.CreateElement("div");
        for (var i = 0; i < 2500; i++)
        {
            var outer = page.Document.CreateElement("div");
            outer.AppendChild(nest);
            nest = outer;
        }

        page.Document.Body!.AppendChild(nest);
        string? truncation = null;
        var thread = new Thread(() => truncation = page.Tree.Truncation, maxStackSize: 512 * 1024);
        thread.Start();
        thread.Join();

        Assert.Contains(reason, truncation);
        Assert.Equal("0,20 800x30", page.Boxes());
    }

    [Fact]
    public void Elements_past_the_limit_are_left_out()
    {
        using var page = new TestPage("<p>a<p>b<p>c") { Limits = new(MaxElements: 6) };
        Assert.Equal(("a|b", "elements after the first 6 were left out"), (page.Lines(), page.Tree.Truncation));
    }

    [Fact]
    public void Both_stages_stop_at_the_deadline()
    {
        using var early = new TestPage("<p>a") { Cancellation = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => early.Styled);

        using var late = new TestPage("<p>a");
        Assert.NotNull(late.Styled.Root);
        late.Cancellation = new(canceled: true);
        Assert.Throws<OperationCanceledException>(() => late.Tree);
    }

    // Work that doubled at each level would never finish.
    [Theory]
    [InlineData("display:flex")]
    [InlineData("display:flex;flex-direction:column;flex:1;height:100%")]
    [InlineData("display:flex;flex-wrap:wrap;min-height:50%;padding:1px")]
    [InlineData("display:grid;padding:1px")]
    [InlineData("display:grid;height:100%;align-items:baseline")]
    [InlineData("display:grid;grid:subgrid/subgrid")]
    [InlineData("display:table;height:100%")]
    [InlineData("display:inline-block")]
    [InlineData("float:left")]
    [InlineData("columns:2")]
    public void Deep_nests_of_containers_are_laid_out(string style)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        using var page = new TestPage(string.Concat(Enumerable.Repeat($"<div style='{style}'>a", 50))) { Cancellation = deadline.Token };
        Assert.Equal(50, page.Lines().Count('a'));
    }

    [Fact]
    public void Sheets_that_multiply_themselves_are_bounded()
    {
        var doubling = string.Concat(Enumerable.Range(0, 60).Select(i => $"--v{i + 1}: calc(var(--v{i}) + var(--v{i}));"));
        var nested = string.Concat(Enumerable.Repeat(":is(", 40)) + "u" + string.Concat(Enumerable.Repeat(" *)", 40));
        var rules = string.Concat(Enumerable.Repeat("&:empty, &:root {", 50)) + "order: 2" + new string('}', 50);
        using var page = new TestPage($$"""
            <style>p { --v0: 1px; {{doubling}} width: var(--v60, 5px); height: var(--v3) } {{nested}} { order: 1 } u, s { {{rules}} }
            {{new string('(', 100_000)}}</style>
            {{string.Concat(Enumerable.Repeat("<div>", 80))}}<p>
            """);
        Assert.Equal((5, 8, 0), (page.StyleOf("p").Width.Pixels, page.StyleOf("p").Height.Pixels, page.StyleOf("p").Order));
    }

    [Fact]
    public void Random_styles_always_give_finite_boxes()
    {
        var random = new Random(11);
        var names = PropertyTable.Instance.Names.Order().ToArray();
        var words = """
            0 1 2 -1 7px -9px 50% 1e30px 1e-9 3em 1fr auto none inherit revert / , span min-content fit-content stretch center baseline
            end solid red 'a' url(a) calc(1px/0) calc(50%*1e30) var(--x) repeat(auto-fill,9px) subgrid [n] n minmax(0,1fr) rgb( )
            scale(0) all
            """.Split([' ', '\n']);
        var kinds = """
            display:flex display:inline-grid display:grid;grid:subgrid/subgrid display:table display:table-cell display:table-row
            display:inline display:table-column display:table-caption display:list-item display:contents float:left position:absolute
            position:sticky columns:2 writing-mode:vertical-lr writing-mode:sideways-lr direction:rtl border-collapse:collapse
            white-space:pre-wrap width:0 width:1e30px flex-wrap:wrap overflow:hidden;text-overflow:ellipsis aspect-ratio:1e-9
            zoom:9 display:-webkit-box container-type:size grid-area:2/-3 text-align:justify
            """.Split([' ', '\n']);
        var texts = new[]
        {
            "",
            " ",
            "a b\tc\n",
            "אב a\u202E",
            "a&shy;b<br>",
            "<img>",
            "<input>",
            "<input type=file><input type=color><input type=range style=appearance:none><progress style=border:0></progress>",
            "<rt>r</rt>",
            "<legend>l</legend>",
            "<td colspan=3>",
        };
        for (var round = 0; round < 500; round++)
        {
            var html = $"<style>div::first-line {{ {Style()} }} p::first-letter, b::before {{ content: 'x'; {Style()} }}</style>{Tree(3)}";
            using var page = new TestPage(html, Pick(["", "<!doctype html>"]));
            var failure = Record.Exception(() => Assert.All(ElementBoxes.Walk(page.Tree), box =>
                Assert.True(float.IsFinite(box.Fragment.X + box.Fragment.Y + box.Fragment.Width + box.Fragment.Height))));
            Assert.True(failure is null, $"{html}\n{failure}");
        }

        string Pick(string[] choices) => choices[random.Next(choices.Length)];

        string Some(int most, Func<string> make) => string.Concat(Enumerable.Range(0, random.Next(most + 1)).Select(_ => make()));

        string Style() =>
            Some(3, () => $"{Pick(kinds)};") + Some(12, () => $"{Pick(names)}:{Pick(words)}{Some(1, () => $" {Pick(words)}")};");

        string Tree(int depth) =>
            Some(depth == 0 ? 0 : 3, () => Pick(["div", "div", "p", "b", "ruby", "fieldset", "button", "details"]) is var tag
            ? $"{Pick(texts)}<{tag} style=\"{Style()}\">{Tree(depth - 1)}{Pick(texts)}</{tag}>"
            : "");
    }
}
