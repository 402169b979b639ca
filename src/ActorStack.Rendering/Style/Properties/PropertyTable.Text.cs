using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Properties;

// Fonts, text and generated content.
internal sealed partial class PropertyTable
{
    private static string[] Words(ValueReader reader) => reader.OneOrMore(r => r.CustomName().ToLowerInvariant());

    private void DefineFonts()
    {
        Add("font-family", s => ref s.FontFamilies, r => r.CommaSeparated(FontValues.FontFamily), inherited: true, early: true);
        Add("font-size", s => ref s.SpecifiedFontSize, FontValues.FontSize, inherited: true, early: true);
        Add("font-weight", s => ref s.FontWeight, FontValues.FontWeight, inherited: true, early: true);
        Add("font-style", s => ref s.FontSlant, FontValues.FontSlant, inherited: true, early: true);
        Add("font-stretch", s => ref s.FontStretch, FontValues.FontStretch, inherited: true, early: true);
        Add("font-variant-caps", s => ref s.SmallCaps, r => HasWord(r, "small-caps"), inherited: true, early: true);
        Add("font-variant-ligatures", s => ref s.NoLigatures,
            r => HasWord(r, "none", "no-common-ligatures"), inherited: true, early: true);
        Add("font-variant-numeric", s => ref s.TabularNumbers, r => HasWord(r, "tabular-nums"), inherited: true, early: true);
        Add("font-feature-settings", s => ref s.FontFeatureSettings, FontValues.TaggedValues, inherited: true);
        Add("font-variation-settings", s => ref s.FontVariationSettings, FontValues.TaggedValues, inherited: true);
        Add("font-kerning", s => ref s.NoKerning, r => r.Flag("none", "auto", "normal"), inherited: true);
        Add("line-height", s => ref s.LineHeight, FontValues.LineHeight, inherited: true);
        AddShorthand("font-variant", ["font-variant-caps", "font-variant-ligatures", "font-variant-numeric"], r =>
            Words(r) is var words ? [words.Contains("small-caps"), words.Contains("none"), words.Contains("tabular-nums")] : []);
        AddShorthand("font", ["font-style", "font-variant-caps", "font-weight", "font-stretch", "font-size", "font-family"], r =>
            r.Font() is var font ? [font.Slant, font.SmallCaps, font.Weight, font.Stretch, font.Size, font.Families] : []);
        AddShorthand("font (late)", ["line-height", "font-feature-settings", "font-variation-settings"],
            r => [r.Font().LineHeight, "", ""]);

        static bool HasWord(ValueReader reader, params string[] wanted) => Words(reader).Intersect(wanted).Any();
    }

    private void DefineText()
    {
        Add("color", s => ref s.Color, ColorValues.ResolvedColor, inherited: true, early: true);
        Add("color-scheme", s => ref s.IsDark, r => Words(r) is var words && words.Contains("dark") && !words.Contains("light"),
            inherited: true, early: true);
        Add("accent-color", s => ref s.AccentColor, r => r.Accept("auto") ? null : (CssColor?)r.Color(), inherited: true);
        Add("-webkit-text-fill-color", s => ref s.TextFillColor, ColorValues.Color, inherited: true);
        Add("-webkit-text-stroke-color", s => ref s.TextStrokeColor, ColorValues.Color, inherited: true);
        Add("-webkit-text-stroke-width", s => ref s.TextStrokeWidth, r => r.Try(NumericValues.NonNegativePixels, out var width)
            ? width
            : r.LineWidth(), inherited: true);
        AddAnyOrder("-webkit-text-stroke", "-webkit-text-stroke-width", "-webkit-text-stroke-color");
        Add("paint-order", s => ref s.PaintsStrokeFirst, r => Words(r).FirstOrDefault(word => word != "markers") == "stroke",
            inherited: true);
        AddKeyword("direction", s => ref s.Direction, inherited: true, early: true);
        Add("writing-mode", s => ref s.WritingMode, WritingModeValue, inherited: true, early: true);
        Add("text-orientation", s => ref s.SetsTextSideways, r => r.Flag("sideways", "mixed", "upright"), inherited: true);
        AddKeyword("unicode-bidi", s => ref s.UnicodeBidi);
        Add("vertical-align", s => ref s.VerticalAlign, r => r.Try(NumericValues.LengthOrPercent, out var shift)
            ? (VerticalAlign.Length, shift)
            : (r.Keyword<VerticalAlign>(), default));
        Add("text-align", s => ref s.TextAlign,
            r => r.Current.Keyword == "auto" ? r.Fail<TextAlign>() : r.Keyword<TextAlign>(), inherited: true);
        AddKeyword("text-align-last", s => ref s.TextAlignLast, inherited: true);
        Add("text-justify", s => ref s.TextJustify,
            r => r.Accept("distribute") ? TextJustify.InterCharacter : r.Keyword<TextJustify>(), true);
        Add("text-indent", s => ref s.TextIndent, Indent, inherited: true);
        AddKeyword("text-transform", s => ref s.TextTransform, inherited: true);
        AddKeyword("text-overflow", s => ref s.TextOverflow);
        Add("-webkit-line-clamp", s => ref s.LineClamp, r => r.Accept("none") ? null : (int?)r.PositiveInteger());
        Add("letter-spacing", s => ref s.LetterSpacing, Spacing, inherited: true);
        Add("word-spacing", s => ref s.WordSpacing, Spacing, inherited: true);
        Add("tab-size", s => ref s.TabSize,
            r => r.Try(NumericValues.NonNegativeNumber, out var n) ? (n, true) : (r.NonNegativePixels(), false), true);
        AllowQuirks("color", "font-size", "letter-spacing", "word-spacing", "text-indent", "vertical-align");

        AddKeyword("white-space-collapse", s => ref s.WhiteSpace, inherited: true);
        Add("text-wrap-mode", s => ref s.Wraps, r => r.Flag("wrap", "nowrap"), inherited: true);
        Add("text-wrap-style", s => ref s.BalancesLines, r => r.Flag("balance", "auto", "stable", "pretty"), inherited: true);
        AddAnyOrder("text-wrap", "text-wrap-mode", "text-wrap-style");
        AddShorthand("white-space", ["white-space-collapse", "text-wrap-mode"], r =>
            r.Accept("normal") ? [WhiteSpaceCollapse.Collapse, true]
            : r.Accept("pre") ? [WhiteSpaceCollapse.Preserve, false]
            : r.Accept("pre-wrap") ? [WhiteSpaceCollapse.Preserve, true]
            : r.Accept("pre-line") ? [WhiteSpaceCollapse.PreserveBreaks, true]
            : [r.Optional(c => c.Keyword<WhiteSpaceCollapse>(), default), r.Optional(w => w.Flag("wrap", "nowrap"), true)]);
        AddKeyword("word-break", s => ref s.WordBreak, inherited: true);
        AddKeyword("overflow-wrap", s => ref s.OverflowWrap, inherited: true);
        _byName["word-wrap"] = _byName["overflow-wrap"];
        AddKeyword("line-break", s => ref s.LineBreak, inherited: true);
        AddKeyword("hyphens", s => ref s.Hyphens, inherited: true);
        Add("hyphenate-character", s => ref s.HyphenateCharacter,
            r => r.Accept("auto") ? null : r.Expect(TokenType.String).Text, inherited: true);

        Add("text-decoration-line", s => ref s.TextDecorationLine, r => r.OneOrMore(Line).Aggregate((a, b) => a | b));
        AddKeyword("text-decoration-style", s => ref s.TextDecorationStyle);
        Add("text-decoration-color", s => ref s.TextDecorationColor, ColorValues.Color);
        Add("text-decoration-thickness", s => ref s.TextDecorationThickness, r => r.Accept("from-font") ? Length.Auto : r.LengthOrAuto());
        Add("text-decoration-skip-ink", s => ref s.UnderlinesThroughInk, r => r.Flag("none", "auto", "all"), inherited: true);
        Add("text-underline-offset", s => ref s.TextUnderlineOffset, NumericValues.LengthOrAuto, inherited: true);
        AddAnyOrder(
            "text-decoration", "text-decoration-line", "text-decoration-style", "text-decoration-color", "text-decoration-thickness");
        Add("text-shadow", s => ref s.TextShadows, EffectValues.Shadows, inherited: true);

        static float Spacing(ValueReader r) => r.Accept("normal") ? 0 : r.LengthOrPercent().Resolve(r.Context.Basis.FontSize);

        static TextDecorationLines Line(ValueReader r) => r.Accept("blink") ? default : r.Keyword<TextDecorationLines>();

        static WritingMode WritingModeValue(ValueReader r) =>
            r.Accept("tb-rl") || r.Accept("tb") ? WritingMode.VerticalRl : r.Accept("lr-tb") ? default : r.Keyword<WritingMode>();

        static TextIndent Indent(ValueReader r)
        {
            var (hanging, eachLine) = (r.Accept("hanging"), r.Accept("each-line"));
            var size = r.LengthOrPercent();
            eachLine |= r.Accept("each-line");
            return new(size, hanging | r.Accept("hanging"), eachLine | r.Accept("each-line"));
        }
    }

    private void DefineGeneratedContent()
    {
        Add("content", s => ref s.Content, GeneratedValues.Content);
        Add("quotes", s => ref s.Quotes, GeneratedValues.Quotes, inherited: true);
        Add("counter-reset", s => ref s.CounterReset, r => r.Counters(implied: 0));
        Add("counter-increment", s => ref s.CounterIncrement, r => r.Counters(implied: 1));
        Add("counter-set", s => ref s.CounterSet, r => r.Counters(implied: 0));
        Add("list-style-type", s => ref s.ListStyleType, GeneratedValues.ListStyleType, inherited: true);
        Add("list-style-image", s => ref s.ListStyleImage, ImageValues.Image, inherited: true);
        AddKeyword("list-style-position", s => ref s.ListStylePosition, inherited: true);

        // A "none" goes to whichever of the type and the image is not otherwise given.
        AddShorthand("list-style", ["list-style-position", "list-style-image", "list-style-type"], r =>
        {
            object?[] values = [Shorthand.Omitted, Shorthand.Omitted, Shorthand.Omitted];
            var sawNone = false;
            while (!r.AtEnd)
            {
                if (r.Accept("none"))
                {
                    sawNone = true;
                    continue;
                }

                var (index, value) = r.Try(p => p.Keyword<ListStylePosition>(), out var position) ? (0, position)
                    : r.Try(ImageValues.Image, out var image) ? (1, (object?)image) : (2, r.ListStyleType());
                r.Require(values[index] == Shorthand.Omitted);
                values[index] = value;
            }

            return [values[0], values[1], sawNone && values[2] == Shorthand.Omitted ? new ListStyleType("none") : values[2]];
        });
    }
}
