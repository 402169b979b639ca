using ActorStack.Rendering.Css;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Tests.Layout;

namespace ActorStack.Rendering.Tests.Style;

public sealed class CascadeTests
{
    [Theory]
    [InlineData("#p { width: 1px } p.c.c { width: 2px }", "")]
    [InlineData(":where(#p) { width: 2px } p { width: 1px } p::before { width: 2px }", "")]
    [InlineData("#p { width: 2px }", "width: 1px")]
    [InlineData("p { width: 1px !important }", "width: 2px")]
    [InlineData("@layer a, b; @layer b { p { width: 1px } } @layer a { #p { width: 2px } }", "")]
    [InlineData("p { width: 1px } @layer a { #p { width: 2px } }", "")]
    [InlineData("p { width: 2px !important } @layer a { p { width: 1px !important } }", "")]
    [InlineData("@layer a { p { width: 1px } } p { width: 2px; width: revert-layer }", "")]
    [InlineData("div { width: 1px }", "width: inherit")]
    [InlineData("div { --a: 1px; --b: var(--a) } p { --a: 2px }", "width: var(--b)")]
    [InlineData("p { --a: var(--b); --b: var(--a) }", "width: var(--a, 1px)")]
    [InlineData("@property --a { inherits: false; initial-value: 1px } div { --a: 2px }", "width: var(--a)")]
    [InlineData("@keyframes k { from { width: 3px } to { width: 1px } }", "width: 2px; animation: 1s ease k forwards")]
    [InlineData("@keyframes k { to { width: 2px } }", "width: 1px; animation: 1s k")]
    [InlineData("@scope (div) { :scope > p { width: 1px } } @scope (b) { p { width: 2px } }", "")]
    [InlineData("p { writing-mode: vertical-lr }", "block-size: 1px")]
    [InlineData("p { --a: 1px; --a: var(--b, !); width: var(--a); width: var(2px) }", "")]
    [InlineData("div { zoom: 4 } p { zoom: 50% }", "width: 0.5px")]
    [InlineData(":root { font-size: 25% }", "width: 0.25rem")]
    [InlineData("", "width: round(down, 1.9px * sign(3), 1px)")]
    public void The_right_declaration_wins(string css, string attribute)
    {
        using var page = new TestPage($"<style>{css}</style><div><p id=p class=c style='{attribute}'></div>");
        Assert.Equal(Length.Px(1), page.StyleOf("p").Width);
    }

    [Theory]
    [InlineData("0.5in", 48)]
    [InlineData("2em", 40)]
    [InlineData("2rem", 32)]
    [InlineData("10vmin", 60)]
    [InlineData("calc((100% - 2 * 1em) / 4)", 40)]
    [InlineData("clamp(10px, 50% + 1px, max(5vw, 90px))", 90)]
    [InlineData("calc(1px - 10%)", 0)]
    public void Lengths_are_computed(string value, float pixels)
    {
        using var page = new TestPage($"<p style='width: {value}'>");
        Assert.Equal(pixels, page.StyleOf("p").Width.Resolve(200), 0.001);
    }

    [Theory]
    [InlineData("RebeccaPurple", "#ff663399")]
    [InlineData("#f008", "#88ff0000")]
    [InlineData("rgb(100% 0 50 / 50%)", "#80ff0032")]
    [InlineData("hsla(0.5turn, 100%, 25%, 1)", "#ff008080")]
    [InlineData("hwb(120 20% 40%)", "#ff339933")]
    [InlineData("lab(54.29 80.8 69.89)", "#ffff0000")]
    [InlineData("oklch(45.2% 0.3132 264.05)", "#ff0000ff")]
    [InlineData("color-mix(in srgb, red 25%, blue)", "#ff4000bf")]
    [InlineData("rgb(from #102030 b g calc(r * 2))", "#ff302020")]
    [InlineData("rgb(1, 2 3)", "#ff000000")]
    public void Colours_are_computed(string value, string argb)
    {
        using var page = new TestPage($"<p style='color: {value}'>");
        Assert.Equal(argb, page.StyleOf("p").Color.ToString());
    }

    [Fact]
    public void A_shorthand_resets_what_it_leaves_out()
    {
        using var page =
            new TestPage("<p style='font-weight: bold; background-size: cover; font: italic 10px/2em serif; background: url(a.png) red'>");
        var style = page.StyleOf("p");

        Assert.Equal((400, FontSlant.Italic, new LineHeight(20, IsFactor: false)), (style.FontWeight, style.FontSlant, style.LineHeight));
        Assert.Equal(BackgroundSizeKind.Explicit, style.Background[0].Size.Kind);
        Assert.Equal(["http://site.test/docs/a.png"], page.Styled.ImageUrls);
    }

    [Fact]
    public void Generic_monospace_shrinks_only_sizes_that_derive_from_a_keyword()
    {
        using var page = new TestPage("<p style='font: medium serif'><code></code></p><p style='font: 16px serif'><tt></tt>");
        Assert.Equal((13, 16), (page.StyleOf("code").FontSize, page.StyleOf("tt").FontSize));
    }

    [Fact]
    public void Presentational_attributes_yield_to_sheets_and_cannot_add_declarations()
    {
        using var page = new TestPage("""
            <style>table { height: 1px }</style><table width=50% height=9 bgcolor=chucknorris cellpadding=7><td><font face="a;order:1">
            """);
        var table = page.StyleOf("table");

        Assert.Equal(
            (Length.Percentage(50), Length.Px(1), "#ffc00000"), (table.Width, table.Height, table.BackgroundColor.Value.ToString()));
        Assert.Equal((Length.Px(7), 0), (page.StyleOf("td").Padding.Left, page.StyleOf("font").Order));
    }

    [Theory]
    [InlineData("", "0,0 800x600 | 0,0 50x300")]
    [InlineData("<!doctype html>", "0,0 800x0 | 0,0 800x0")]
    public void Quirks_mode_fills_the_viewport_and_takes_bare_numbers(string doctype, string boxes)
    {
        using var page = new TestPage("<body x><div x style='width: 50; height: 50%'></div>", doctype);
        Assert.Equal(boxes, page.Boxes());
    }

    [Fact]
    public void Imports_come_first_and_may_be_circular()
    {
        using var page = new TestPage("<style>@import 'a.css'; p { height: 1px }</style><p>");
        page.Sheets.Imports["http://site.test/docs/a.css"] =
            StyleSheet.Parse("@import 'a.css'; p { width: 2px; height: 2px }", TestPage.Url);
        Assert.Equal((2, 1), (page.StyleOf("p").Width.Pixels, page.StyleOf("p").Height.Pixels));
    }

    [Fact]
    public void Alike_elements_share_one_style()
    {
        using var page = new TestPage("<p><b id=a></b></p><p><b id=b></b></p>");
        Assert.Same(page.StyleOf("#a"), page.StyleOf("#b"));
    }

    [Fact]
    public void A_shadow_tree_has_its_own_rules_and_shows_its_hosts_children_in_slots()
    {
        using var page =
            new TestPage("<style>i { order: 1 } div::part(p) { flex-grow: 2 }</style><div><b slot=s>light</b><u>unslotted</u></div>");
        var (host, inner, slot) =
            (page.Document.QuerySelector("div")!, page.Document.CreateElement("i"), page.Document.CreateElement("slot"));
        inner.SetAttribute("part", "p");
        slot.SetAttribute("name", "s");
        inner.Append(page.Document.CreateTextNode("dark "), slot);
        host.AttachShadow().AppendChild(inner);
        page.Sheets.Add(
            new(StyleSheet.Parse(":host { order: 3 } ::slotted(b) { order: 4 } b, div { order: 5 }", TestPage.Url)) { Host = host });

        Assert.Equal("dark light", page.Lines());
        Assert.Equal((3, 4), (page.StyleOf("div").Order, page.StyleOf("b").Order));
        Assert.Equal((0, 2), (page.Styled.StyleOf(inner)!.Order, page.Styled.StyleOf(inner)!.FlexGrow));
    }
}
