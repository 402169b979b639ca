using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Properties;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>The rules by which one property's computed value depends on others.</summary>
internal static class StyleAdjuster
{
    private const float MaxZoom = 100;

    private static readonly float[] KeywordSizes = [9, 10, 13, 16, 18, 24, 32, 48];
    private static readonly float[] MonospaceKeywordSizes = [9, 10, 12, 13, 16, 20, 26, 39];

    /// <summary>The style of an anonymous box.</summary>
    public static ComputedStyle Anonymous(ComputedStyle parent, Display display)
    {
        var style = PropertyTable.Instance.InheritFrom(parent);
        (style.FontSize, style.Display) = (parent.FontSize, display);
        (style.BorderWidth, style.OutlineWidth, style.Decorations) = (default, 0, parent.Decorations);
        return style;
    }

    // As in browsers, "medium" is 13px in the generic monospace family, and every size that derives from it follows.
    public static void FinishFont(ComputedStyle style, ComputedStyle parent)
    {
        var size = style.SpecifiedFontSize;
        var isMonospace = IsMonospace(style);
        var pixels = size.Keyword > 0 ? (isMonospace ? MonospaceKeywordSizes : KeywordSizes)[size.Keyword - 1] * parent.Zoom
            : size.IsAbsolute || isMonospace == IsMonospace(parent) ? size.Pixels
            : size.Pixels * (isMonospace ? 13 / 16f : 16 / 13f);
        if (style.ZoomFactor != 1)
        {
            pixels = Math.Min(pixels * ApplyZoom(style), FontValues.MaxSize);
        }

        style.SpecifiedFontSize = size with { Pixels = pixels };
        style.FontSize = size.IsAbsolute || pixels == 0 ? pixels : Math.Max(6, pixels);
    }

    public static void Finish(ComputedStyle style, ComputedStyle parent, bool isRoot)
    {
        FinishDisplay(style, parent, isRoot);
        FinishOverflow(style);
        FinishText(style, parent);
        style.ZIndex = style.IsPositioned || parent.BlockifiesChildren ? style.ZIndex : null;
        style.OutlineWidth = style.OutlineStyle == BorderStyle.None ? 0 : style.OutlineWidth;
        for (var side = Side.Top; side <= Side.Left; side++)
        {
            style.BorderWidth[side] = style.BorderStyle[side] is BorderStyle.None or BorderStyle.Hidden ? 0 : style.BorderWidth[side];
        }
    }

    /// <summary>Scales the lengths that were inherited, and returns the factor.</summary>
    private static float ApplyZoom(ComputedStyle style)
    {
        var factor = Math.Clamp(style.Zoom * style.ZoomFactor, 1 / MaxZoom, MaxZoom) / style.Zoom;
        style.Zoom *= factor;
        style.LineHeight = style.LineHeight is { IsFactor: false } line ? line with { Value = line.Value * factor } : style.LineHeight;
        (style.LetterSpacing, style.WordSpacing) = (style.LetterSpacing * factor, style.WordSpacing * factor);
        style.BorderSpacing = (MathF.Floor(style.BorderSpacing.X * factor), MathF.Floor(style.BorderSpacing.Y * factor));
        return factor;
    }

    private static bool IsMonospace(ComputedStyle style) => style.FontFamilies is [{ IsGeneric: true, Name: "monospace" }];

    private static void FinishDisplay(ComputedStyle style, ComputedStyle parent, bool isRoot)
    {
        var (start, end) = style.IsRtl ? (FloatSide.Right, FloatSide.Left) : (FloatSide.Left, FloatSide.Right);
        style.WasFloating = style.IsFloating;
        style.Float = style.IsAbsolute || parent.BlockifiesChildren ? FloatSide.None
            : style.Float switch { FloatSide.InlineStart => start, FloatSide.InlineEnd => end, var side => side };
        style.Clear = style.Clear switch { Clear.InlineStart => (Clear)start, Clear.InlineEnd => (Clear)end, var side => side };
        FinishLegacyBox(style, parent);
        style.Display = style.Display switch
        {
            Display.WebkitBox => style.LineClamp is not null ? Display.FlowRoot : Display.Flex,
            Display.WebkitInlineBox => style.LineClamp is not null ? Display.InlineBlock : Display.InlineFlex,
            Display.Inline when style.WritingMode != parent.WritingMode => Display.InlineBlock,
            Display.Contents when isRoot => Display.Block,
            var display => display,
        };
        style.WasInline = style.IsInlineLevel && !parent.BlockifiesChildren;
        if (isRoot || style.IsAbsolute || style.IsFloating || parent.BlockifiesChildren)
        {
            style.Display = style.Display switch
            {
                Display.InlineFlex => Display.Flex,
                Display.InlineGrid => Display.Grid,
                Display.InlineTable => Display.Table,
                Display.Inline or Display.InlineBlock or (>= Display.TableRowGroup and <= Display.TableCaption) => Display.Block,
                var display => display,
            };
        }

        style.WritingMode = style.Display is >= Display.TableRowGroup and <= Display.TableColumn and not Display.TableCell
            ? parent.WritingMode
            : style.WritingMode;
        style.BlockifiesChildren = style.Display is >= Display.Flex and <= Display.InlineGrid
            || (style.Display == Display.Contents && parent.BlockifiesChildren);
    }

    // A -webkit-box that clamps lines is a block. Any other is a flex container with properties of its own.
    private static void FinishLegacyBox(ComputedStyle style, ComputedStyle parent)
    {
        var isBox = style.Display is Display.WebkitBox or Display.WebkitInlineBox;
        style.LineClamp = isBox && style.BoxOrientIsVertical ? style.LineClamp : null;
        style.IsLegacyBox = isBox && style.LineClamp is null;
        if (style.IsLegacyBox)
        {
            (style.FlexDirection, style.FlexWrap) = (style.BoxOrientIsVertical ? FlexDirection.Column : FlexDirection.Row, FlexWrap.Nowrap);
            (style.JustifyContent, style.AlignItems) = (style.LegacyBox.Pack, style.LegacyBox.Align);
        }

        if (parent.IsLegacyBox)
        {
            (style.FlexGrow, style.FlexShrink, style.FlexBasis) = (style.LegacyBox.Flex, style.LegacyBox.Flex, Length.Auto);
        }
    }

    private static void FinishOverflow(ComputedStyle style)
    {
        if (style.IsScrollContainer || style.OverflowY is not (Overflow.Visible or Overflow.Clip))
        {
            (style.OverflowX, style.OverflowY) = (Scrolling(style.OverflowX), Scrolling(style.OverflowY));
        }

        style.Contain |= style.ContainerType switch
        {
            ContainerType.Size => Containment.InlineSize | Containment.BlockSize,
            ContainerType.InlineSize => Containment.InlineSize,
            _ => Containment.None,
        };
        style.Contain |= style.ContentVisibility switch
        {
            ContentVisibility.Auto => Containment.Layout | Containment.Paint,
            ContentVisibility.Hidden => Containment.Layout | Containment.Paint | Containment.InlineSize | Containment.BlockSize,
            _ => Containment.None,
        };
        style.Contain &= style.Display switch
        {
            Display.Table or Display.InlineTable or Display.TableCell => Containment.Layout | Containment.Paint,
            >= Display.TableRowGroup and <= Display.TableColumn => Containment.None,
            _ => style.Contain,
        };
        if (style.Contain.HasFlag(Containment.Paint) && !style.IsScrollContainer)
        {
            style.OverflowX = style.OverflowY = Overflow.Clip;
        }

        static Overflow Scrolling(Overflow value) =>
            value switch { Overflow.Visible => Overflow.Auto, Overflow.Clip => Overflow.Hidden, _ => value };
    }

    private static void FinishText(ComputedStyle style, ComputedStyle parent)
    {
        style.TextAlign = (style.TextAlign, parent.TextAlign) switch
        {
            (TextAlign.WebkitHeader, TextAlign.Start) => TextAlign.Center,
            (TextAlign.MatchParent, TextAlign.Start or TextAlign.End) when style.Direction != parent.Direction =>
                parent.TextAlign == TextAlign.Start == parent.IsRtl ? TextAlign.Right : TextAlign.Left,
            (TextAlign.WebkitHeader or TextAlign.MatchParent, var inherited) => inherited,
            ( >= TextAlign.WebkitLeft, _) when style.Display is Display.Table or Display.InlineTable => TextAlign.Start,
            (var own, _) => own,
        };

        var standsApart = style.IsAbsolute || style.IsFloating || (style.IsInlineLevel && style.Display != Display.Inline);
        style.Decorations = standsApart ? [] : parent.Decorations;
        if (style.TextDecorationLine != TextDecorationLines.None)
        {
            style.Decorations =
            [
                .. style.Decorations,
                new(style.TextDecorationLine, style.TextDecorationStyle, new(style.Resolve(style.TextDecorationColor)),
                    style.TextDecorationThickness, style.TextUnderlineOffset),
            ];
        }
    }
}
