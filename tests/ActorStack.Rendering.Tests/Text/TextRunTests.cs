using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Text;
using CsCheck;
using SkiaSharp;

namespace ActorStack.Rendering.Tests.Text;

public sealed class TextRunTests : IDisposable
{
    private readonly FontCache _cache = new();
    private readonly FontSet _bundled, _installed;

    public TextRunTests() => (_bundled, _installed) = (new FontSet(_cache, FontCatalog.Bundled), new FontSet(_cache));

    [Fact]
    public void Plain_letters_are_packed_and_marks_and_large_glyphs_are_detailed()
    {
        var run = Shape("aq\u0323\u0301");
        Assert.True(run.Glyphs[0].IsSimple);
        Assert.Equal(3, run.GetDetailedGlyphs(1).Length);
        Assert.Equal([true, true, false, false], Enumerable.Range(0, 4).Select(run.IsClusterStart));
        Assert.Equal(run.GetAdvanceWidth(1, 3), run.GetAdvanceWidth(1, 1));
        Assert.Equal(0, run.GetAdvanceWidth(2, 2));

        var large = Shape("W", new FontStyle(200));
        Assert.False(large.Glyphs[0].IsSimple);
        Assert.Equal(10 * Shape("W", new FontStyle(20)).GetAdvanceWidth(0, 1), large.GetAdvanceWidth(0, 1), 0.05);
    }

    [Fact]
    public void A_ligature_is_shared_evenly_among_its_clusters()
    {
        var run = Installed("Noto Serif", "NotoSerif-Regular.ttf").Shape("office");
        Assert.Equal([true, true, false, false, true], Enumerable.Range(0, 5).Select(run.IsLigatureGroupStart));
        Assert.True(run.IsClusterStart(2));
        Assert.Equal(run.GetAdvanceWidth(1, 3) / 3, run.GetAdvanceWidth(2, 1), 0.01);
        using var path = new SKPathBuilder();
        Assert.Throws<ArgumentException>(() => run.DrawToPath(path, default, 0, 2, default));
    }

    [Theory]
    [InlineData("office affair", false)]
    [InlineData("שלום עולם", true)]
    public void Drawing_two_parts_gives_the_pixels_of_the_whole(string text, bool rightToLeft)
    {
        var run = Installed("Noto Serif", "NotoSerif-Regular.ttf").Shape(text, rightToLeft);
        var origin = new SKPoint(rightToLeft ? 190 : 10, 30);
        var whole = Paint((canvas, paint) => run.Draw(canvas, origin, 0, run.Length, default, paint));
        Assert.Contains(whole, pixel => pixel != SKColors.White);
        for (var cut = 0; cut <= run.Length; cut++)
        {
            Assert.Equal(whole, Paint((canvas, paint) =>
            {
                var advance = run.Draw(canvas, origin, 0, cut, default, paint);
                run.Draw(canvas, origin with { X = origin.X + (rightToLeft ? -advance : advance) }, cut, run.Length - cut, default, paint);
            }));
        }
    }

    [Fact]
    public void A_path_covers_the_same_ground_as_the_drawing()
    {
        var (run, spacing) = (Shape("HIH H"), new TextSpacing(2, 5));
        using var builder = new SKPathBuilder();
        Assert.Equal(run.GetAdvanceWidth(0, 5) + 15, run.DrawToPath(builder, new SKPoint(10, 30), 0, 5, spacing));
        using var path = builder.Detach();
        var inked = Paint((canvas, paint) => run.Draw(canvas, new SKPoint(10, 30), 0, 5, spacing, paint)).Index()
            .Where(pixel => pixel.Item != SKColors.White).Select(pixel => pixel.Index % 200).ToList();
        Assert.Equal(inked.Min(), path.Bounds.Left, 1.5);
        Assert.Equal(inked.Max(), path.Bounds.Right, 1.5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("ab")]
    public void Ranges_of_no_length_measure_and_draw_as_nothing(string text)
    {
        var run = Shape(text);
        using var builder = new SKPathBuilder();
        for (var start = 0; start <= text.Length; start++)
        {
            Assert.Equal(0, run.GetAdvanceWidth(start, 0, new TextSpacing(3, 3)));
            Assert.Equal(SKRect.Empty, run.GetInkBounds(start, 0, default));
            Assert.Equal(0, run.DrawToPath(builder, default, start, 0, default));
            Assert.Equal((0, 0f), run.BreakAndMeasure(new BreakRequest(start, 0, 0)) is var fit ? (fit.Length, fit.Width) : default);
            Assert.All(Paint((canvas, paint) => run.Draw(canvas, new SKPoint(9, 30), start, 0, default, paint)),
                pixel => Assert.Equal(SKColors.White, pixel));
        }
    }

    [Fact]
    public void Break_and_measure_gives_the_longest_prefix_that_fits_or_else_the_shortest() =>
        Gen.Select(Gen.Char["aW i-\u00AD"].Array[1, 30], Gen.Int[0, 150], Gen.Int[-9, 3], Gen.Bool).Sample(
            (characters, width, letter, trim) =>
            {
                var (text, spacing) = (new string(characters), new TextSpacing(letter));
                var run = Breakable(text);
                bool IsHyphen(int n) => n < text.Length && text[n - 1] == '\u00AD' && !run.CanBreakLineBefore(n);
                float Width(int n) => run.GetAdvanceWidth(0, trim ? text[..n].TrimEnd(' ').Length : n, spacing);
                var ends = Enumerable.Range(1, text.Length).Where(n => n == text.Length || run.CanBreakLineBefore(n) || IsHyphen(n))
                    .ToList();
                var expected = ends.LastOrDefault(n => Width(n) + (IsHyphen(n) ? run.HyphenWidth : 0) <= width, ends[0]);

                var fit = run.BreakAndMeasure(
                    new BreakRequest(0, int.MaxValue, width) { Spacing = spacing, Hyphenate = true, TrimWhitespace = trim });
                Assert.Equal((expected, Width(expected), IsHyphen(expected)), (fit.Length, fit.Width, fit.UsedHyphen));
                Assert.Equal(run.GetAdvanceWidth(0, expected, spacing), fit.Width + fit.TrimmedWidth);
            },
            seed: "0000000000001", iter: 3000, threads: 1);

    [Fact]
    public void A_break_before_the_first_character_can_be_suppressed_and_the_last_break_is_reported()
    {
        var run = Breakable("one two three");
        Assert.Equal(0, run.BreakAndMeasure(new BreakRequest(4, 99, 1)).Length);
        Assert.Equal(4, run.BreakAndMeasure(new BreakRequest(4, 99, 1) { SuppressInitialBreak = true }).Length);
        Assert.Equal(8, run.BreakAndMeasure(new BreakRequest(0, 99, 999)).LastBreak);
        Assert.Equal(-1, run.BreakAndMeasure(new BreakRequest(0, 3, 999)).LastBreak);
    }

    [Fact]
    public void Word_wrap_parts_clusters_only_while_the_line_has_no_better_break()
    {
        var run = Breakable("iiiiiiii");
        var request = new BreakRequest(0, 99, run.GetAdvanceWidth(0, 3)) { CanWordWrap = true, SuppressInitialBreak = true };
        Assert.Equal((3, BreakPriority.WordWrap), run.BreakAndMeasure(request) is var fit ? (fit.Length, fit.Priority) : default);
        Assert.Equal(8, run.BreakAndMeasure(request with { Priority = BreakPriority.Normal }).Length);
        Assert.Equal(2, Breakable("i iiiiii").BreakAndMeasure(request with { Width = request.Width * 2 }).Length);
    }

    [Fact]
    public void Line_breaks_inside_clusters_are_ignored_and_a_change_is_reported()
    {
        var run = Shape("q\u0301b");
        Assert.True(run.SetPotentialLineBreaks(0, [false, true, true]));
        Assert.False(run.SetPotentialLineBreaks(0, [false, false, true]));
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(run.CanBreakLineBefore));
    }

    [Fact]
    public void A_character_that_no_font_has_is_a_box_that_is_counted()
    {
        var run = Shape("a日\U0010FFFD\uD800b");
        Assert.Equal(2, run.CountMissingGlyphs(0, 4));
        Assert.True(run.GetAdvanceWidth(1, 1) > 0);
    }

    [Fact]
    public void Each_script_falls_back_to_a_font_that_shapes_it()
    {
        Require.Installed("/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc", "fonts-noto-cjk");
        var group = Installed("Liberation Serif", "NotoSansDevanagari-Regular.ttf");
        var mixed = group.Shape("a日本 कि");
        Assert.Equal([0, 1, 3, 4], mixed.GlyphRuns.Select(run => run.Start));
        Assert.Equal(0, mixed.CountMissingGlyphs(0, mixed.Length));
        Assert.Contains("Noto Sans CJK JP", mixed.GlyphRuns[1].Font.Key.Face.Families);
        Assert.Contains("Noto Sans CJK SC", FontCatalog.Installed.FindFallback('日', "zh-CN").Families);
        Assert.True(mixed.GetNormalLineExtent(1, 2).Above > mixed.GetNormalLineExtent(0, 1).Above);

        // The vowel sign is written before its consonant, and an Arabic letter changes its form when it joins.
        Assert.Equal(group.Shape("क").Glyphs[0].SimpleGlyph, mixed.GetDetailedGlyphs(4)[1].Glyph);
        Assert.NotEqual(group.Shape("ب", rightToLeft: true).Glyphs[0], group.Shape("بب", rightToLeft: true).Glyphs[0]);
        Assert.Equal(group.Shape("بب", rightToLeft: true).Glyphs[1], group.Shape("بب", 1, 1, rightToLeft: true).Glyphs[0]);
        Assert.Equal(group.Shape(")").Glyphs[0], group.Shape("(", rightToLeft: true).Glyphs[0]);
    }

    [Fact]
    public void Synthetic_bold_adds_ink_and_keeps_the_advances()
    {
        _bundled.AddWebFont(
            new FontFaceRule("Only Regular", []), FontCandidate.Closest(FontCatalog.Bundled.Standard, new FontStyle(0)).Face);
        var (plain, bold) = (Run(400), Run(700));
        Assert.Equal(plain.GetAdvanceWidth(0, 5), bold.GetAdvanceWidth(0, 5));
        Assert.True(Ink(bold) > 1.2 * Ink(plain));

        TextRun Run(int weight) => _bundled.GetGroup([new FontFamily("Only Regular")], new FontStyle(24, weight)).Shape("Hello");

        static int Ink(TextRun run) =>
            Paint((canvas, paint) => run.Draw(canvas, new SKPoint(9, 30), 0, 5, default, paint)).Sum(pixel => 255 - pixel.Red);
    }

    [Fact]
    public void Small_capitals_are_made_of_smaller_capitals()
    {
        var run = Shape("Hh", new FontStyle(20, Features: FontFeatures.SmallCaps));
        Assert.Equal(run.Glyphs[0].SimpleGlyph, run.Glyphs[1].SimpleGlyph);
        Assert.Equal([20, 14], run.GlyphRuns.Select(part => part.Font.Key.Size));
    }

    public void Dispose()
    {
        _bundled.Dispose();
        _installed.Dispose();
        _cache.Dispose();
    }

    private static SKColor[] Paint(Action<SKCanvas, SKPaint> draw)
    {
        using var bitmap = new SKBitmap(200, 40);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true };
        canvas.Clear(SKColors.White);
        draw(canvas, paint);
        return bitmap.Pixels;
    }

    private TextRun Shape(string text, FontStyle? style = null) => _bundled.GetGroup([], style ?? new FontStyle(16)).Shape(text);

    private TextRun Breakable(string text)
    {
        var (run, breaks) = (Shape(text), new bool[text.Length]);
        LineBreaker.FindBreaks(text, breaks);
        run.SetPotentialLineBreaks(0, breaks);
        return run;
    }

    private FontGroup Installed(string family, string neededFile)
    {
        Require.Installed($"/usr/share/fonts/truetype/noto/{neededFile}", "fonts-noto-core");
        return _installed.GetGroup([new FontFamily(family)], new FontStyle(24));
    }
}
