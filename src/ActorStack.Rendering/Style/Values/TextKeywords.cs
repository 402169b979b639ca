namespace ActorStack.Rendering.Style.Values;

internal enum Direction : byte { Ltr, Rtl }

internal enum UnicodeBidi : byte { Normal, Embed, Isolate, BidiOverride, IsolateOverride, Plaintext }

internal enum WritingMode : byte { HorizontalTb, VerticalRl, VerticalLr, SidewaysRl, SidewaysLr }

internal enum FontSlant : byte { Normal, Italic, Oblique }

internal enum TextAlign : byte
{
    Start,
    End,
    Left,
    Right,
    Center,
    Justify,
    MatchParent,
    Auto,
    WebkitLeft,
    WebkitRight,
    WebkitCenter,
    WebkitHeader,
}

internal enum TextJustify : byte { Auto, None, InterWord, InterCharacter }

internal enum TextTransform : byte { None, Capitalize, Uppercase, Lowercase, FullWidth, FullSizeKana }

internal enum TextOverflow : byte { Clip, Ellipsis }

internal enum WhiteSpaceCollapse : byte { Collapse, Preserve, PreserveBreaks, BreakSpaces }

internal enum WordBreak : byte { Normal, BreakAll, KeepAll, BreakWord }

internal enum OverflowWrap : byte { Normal, BreakWord, Anywhere }

internal enum LineBreak : byte { Auto, Loose, Normal, Strict, Anywhere }

internal enum Hyphens : byte { Manual, None, Auto }

internal enum VerticalAlign : byte { Baseline, Sub, Super, TextTop, TextBottom, Middle, Top, Bottom, WebkitBaselineMiddle, Length }

internal enum TextDecorationStyle : byte { Solid, Double, Dotted, Dashed, Wavy }

[Flags]
internal enum TextDecorationLines : byte { None = 0, Underline = 1, Overline = 2, LineThrough = 4 }
