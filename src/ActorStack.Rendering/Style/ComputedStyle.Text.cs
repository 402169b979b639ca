using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style;

// Fonts and the properties of text and lines.
internal sealed partial class ComputedStyle
{
    public Direction Direction;
    public UnicodeBidi UnicodeBidi;
    public WritingMode WritingMode;
    public bool SetsTextSideways;

    public FontFamily[] FontFamilies = [];
    public FontSizeValue SpecifiedFontSize = FontSizeValue.Medium;
    public float FontSize = 16;
    public float FontWeight = 400;
    public FontSlant FontSlant;
    public float FontStretch = 100;
    public bool SmallCaps;
    public bool NoKerning;
    public bool NoLigatures;
    public bool TabularNumbers;
    public string FontFeatureSettings = "";
    public string FontVariationSettings = "";

    /// <summary>Null is <c>normal</c>.</summary>
    public LineHeight? LineHeight;
    public (VerticalAlign Keyword, Length Shift) VerticalAlign;
    public TextAlign TextAlign;
    public TextAlign TextAlignLast = TextAlign.Auto;
    public TextJustify TextJustify;
    public TextIndent TextIndent;
    public TextTransform TextTransform;
    public TextOverflow TextOverflow;
    public int? LineClamp;
    public float LetterSpacing;
    public float WordSpacing;
    public (float Size, bool InSpaces) TabSize = (8, true);

    public WhiteSpaceCollapse WhiteSpace;
    public bool Wraps = true;
    public bool BalancesLines;
    public WordBreak WordBreak;
    public OverflowWrap OverflowWrap;
    public LineBreak LineBreak;
    public Hyphens Hyphens;

    /// <summary>Null takes the font's hyphen.</summary>
    public string? HyphenateCharacter;

    public bool IsRtl => Direction == Direction.Rtl;

    public bool IsVertical => WritingMode != WritingMode.HorizontalTb;

    public bool UsesCentralBaseline => WritingMode is WritingMode.VerticalRl or WritingMode.VerticalLr && !SetsTextSideways;

    public bool CollapsesSpaces => WhiteSpace is WhiteSpaceCollapse.Collapse or WhiteSpaceCollapse.PreserveBreaks;

    public FontStyle Font => new(FontSize, (int)FontWeight, FontSlant != FontSlant.Normal, FontStretch,
        (SmallCaps ? FontFeatures.SmallCaps : 0) | (NoKerning ? FontFeatures.NoKerning : 0)
        | (NoLigatures || LetterSpacing != 0 ? FontFeatures.NoLigatures : 0) | (TabularNumbers ? FontFeatures.TabularNumbers : 0))
    { Settings = new(FontFeatureSettings, FontVariationSettings) };
}
