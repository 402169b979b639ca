using ActorStack.Rendering.Css;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Tests.Layout;

namespace ActorStack.Rendering.Tests.Style;

public sealed class StyleSheetSetsTests
{
    private readonly StyleSheetSets _sets = new();

    private string Enabled => string.Join(',', _sets.Sheets.Where(sheet => !sheet.Disabled).Select(sheet => sheet.Title ?? "persistent"));

    [Fact]
    public void The_first_titled_sheet_that_is_no_alternate_is_preferred()
    {
        AddSheets();
        Assert.Equal(("Day", "Day", null), (_sets.PreferredSet, _sets.SelectedSet, _sets.LastSet));
        Assert.Equal("persistent,Day,Day", Enabled);
        Assert.Equal(["Night", "Day", "day"], _sets.Names);
    }

    [Fact]
    public void Default_style_names_the_preferred_set()
    {
        _sets.SetPreferredSet("Night");
        AddSheets();
        Assert.Equal(("Night", "persistent,Night"), (_sets.PreferredSet, Enabled));
    }

    [Fact]
    public void A_selected_set_is_remembered_and_outlasts_a_new_preference()
    {
        AddSheets();
        _sets.SelectedSet = "day";
        _sets.SelectedSet = null;
        _sets.SetPreferredSet("Night");
        Assert.Equal(("day", "day", "persistent,day"), (_sets.SelectedSet, _sets.LastSet, Enabled));
    }

    [Theory]
    [InlineData("Night", "persistent,Night", "Night")]
    [InlineData("", "persistent", "")]
    [InlineData(null, "persistent,Day,Day", "Day")]
    public void Enabling_a_set_changes_neither_the_last_nor_the_preferred(string? name, string enabled, string selected)
    {
        AddSheets();
        _sets.EnableSheetsForSet(name);
        Assert.Equal((enabled, selected, null, "Day"), (Enabled, _sets.SelectedSet, _sets.LastSet, _sets.PreferredSet));
    }

    [Fact]
    public void No_set_is_selected_while_sheets_of_two_are_enabled()
    {
        AddSheets();
        _sets.Sheets[1].Disabled = false;
        Assert.Null(_sets.SelectedSet);
    }

    [Fact]
    public void Only_enabled_sheets_style_the_page()
    {
        using var page = new TestPage("<p>");
        page.Sheets.Add(new(StyleSheet.Parse("p { order: 1; flex-grow: 1 }", TestPage.Url)) { Title = "Day" });
        page.Sheets.Add(new(StyleSheet.Parse("p { order: 2 }", TestPage.Url)) { Title = "Night", IsAlternate = true });
        page.Sheets.SelectedSet = "Night";
        Assert.Equal((2, 0), (page.StyleOf("p").Order, page.StyleOf("p").FlexGrow));
    }

    private void AddSheets()
    {
        foreach (var (title, isAlternate) in (ReadOnlySpan<(string?, bool)>)[(null, false),
            ("Night", true), ("Day", false), ("day", false), ("Day", true)])
        {
            _sets.Add(new(StyleSheet.Parse("", TestPage.Url)) { Title = title, IsAlternate = isAlternate });
        }
    }
}
