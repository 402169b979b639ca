using ActorStack.Rendering.Fonts;

namespace ActorStack.Rendering.Tests.Fonts;

public sealed class FontSelectionTests
{
    [Theory]
    [InlineData("serif", true, "Liberation Serif")]
    [InlineData("sans-serif", true, "Liberation Sans")]
    [InlineData("monospace", true, "Liberation Mono")]
    [InlineData("system-ui", true, "Liberation Sans")]
    [InlineData("HELVETICA", false, "Liberation Sans")]
    [InlineData("Courier", false, "Liberation Mono")]
    [InlineData("sans-serif", false, null)]
    [InlineData("Verdana", false, null)]
    public void A_machine_without_fonts_has_the_bundled_families(string name, bool isGeneric, string? expected) =>
        Assert.Equal(expected, FontCatalog.Bundled.Find(new FontFamily(name, isGeneric))?[0].Families[0]);

    [Fact]
    public void The_machines_configuration_names_the_folders_and_the_monospace_family()
    {
        using var folder = new TempFolder();
        File.Copy(Require.Installed("/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf", "fonts-noto-core"), folder["a.ttf"]);
        File.WriteAllText(folder["broken.ttf"], "not a font");
        File.WriteAllText(folder["fonts.conf"], $"""
            <!DOCTYPE fontconfig SYSTEM "urn:fontconfig:fonts.dtd">
            <fontconfig><dir>{folder.Path}</dir>
            <alias><family>monospace</family><prefer><family>Absent</family><family>Noto Sans</family></prefer></alias><cut
            """);
        var configuration = new FontConfiguration();
        configuration.Read(folder["fonts.conf"]);
        Assert.Equal("Noto Sans", new FontCatalog(configuration).Find(new FontFamily("monospace", IsGeneric: true))[0].Families[0]);
    }

    [Theory]
    [InlineData(400, new[] { 300, 500, 700 }, 500)]
    [InlineData(400, new[] { 100, 600 }, 100)]
    [InlineData(300, new[] { 100, 400 }, 100)]
    [InlineData(600, new[] { 500, 900 }, 900)]
    [InlineData(900, new[] { 400, 700 }, 700)]
    public void Weights_are_matched_in_the_order_of_css(int wanted, int[] offered, int expected) =>
        Assert.Equal([expected],
            FaceTraits.Closest(offered, weight => new FaceTraits((weight, weight), (100, 100), false), new FontStyle(16, wanted)));

    [Theory]
    [InlineData("Arial", 16, 14, 3, 18)]
    [InlineData("Arial", 13.3333f, 12, 3, 15)]
    [InlineData("Times", 13.3333f, 12, 3, 16)]
    [InlineData("Arial", 0, 0, 0, 0)]
    public void Metrics_are_rounded_as_chromium_rounds_them(string family, float size, int ascent, int descent, int line)
    {
        using var cache = new FontCache();
        using var fonts = new FontSet(cache, FontCatalog.Bundled);
        var metrics = fonts.GetGroup([new FontFamily(family)], new FontStyle(size)).Metrics;
        Assert.Equal((ascent, descent, line), (metrics.Ascent, metrics.Descent, metrics.NormalLineHeight));
    }

    [Fact]
    public void A_web_font_draws_only_its_range_and_hides_an_installed_family_of_its_name()
    {
        using var cache = new FontCache();
        using var fonts = new FontSet(cache, FontCatalog.Bundled);
        var mono = FontCatalog.Bundled.FindLocal("Liberation Mono");
        fonts.AddWebFont(new FontFaceRule("Arial", []) { UnicodeRanges = [('0', '9')] }, mono);
        var run = fonts.GetGroup([new FontFamily("Arial")], new FontStyle(16)).Shape("a1");
        Assert.Equal(["Liberation Serif", "Liberation Mono"], run.GlyphRuns.Select(part => part.Font.Key.Face.Families[0]));
    }
}
