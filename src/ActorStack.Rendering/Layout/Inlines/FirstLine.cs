using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>
/// <c>::first-line</c>, as a twin of the block whose inline boxes have the first line's fonts and colours. The twin has the same text and
/// items, so the second line can go on in the block itself where the first ended.
/// </summary>
internal static class FirstLine
{
    /// <summary>Null when no rule styles the block's first line.</summary>
    public static Box? TwinOf(Box block)
    {
        var owner = block;
        while (owner.Source?.StyleOf(PseudoElement.FirstLine) is null)
        {
            if (owner.Parent is not { Kind: BoxKind.Block } parent
                || parent.FirstChildInFlow != owner || !owner.IsBlockInFlow)
            {
                return null;
            }

            owner = parent;
        }

        var (plain, first) = (owner.PhysicalStyle, owner.Source.StyleOf(PseudoElement.FirstLine)!);
        var twin = new Box(BoxKind.Block, Restyle(block.Style), block.Context) { Parent = block.Parent };
        var wrapperStyle = Restyle(Style.Cascade.StyleAdjuster.Anonymous(block.Style, Display.Inline));
        (wrapperStyle.BackgroundColor, wrapperStyle.Background) = (first.BackgroundColor, first.Background);
        twin.Children = CopyAll(block.Children, new(BoxKind.Inline, wrapperStyle, block.Context) { Parent = twin });
        return twin;

        List<Box> CopyAll(List<Box> boxes, Box parent) => boxes.ConvertAll(box =>
        {
            block.Context.Check();
            if (box.Kind is not (BoxKind.Text or BoxKind.Inline))
            {
                return box;
            }

            var copy = new Box(box.Kind, Restyle(box.Style), box.Context)
            {
                Source = box.Source,
                Text = box.Text,
                OwnEdges = box.OwnEdges,
                Parent = parent,
            };
            copy.Children = CopyAll(box.Children, copy);
            return copy;
        });

        // A value equal to the block's is taken to be inherited from it.
        ComputedStyle Restyle(ComputedStyle own)
        {
            var style = own.Clone();
            style.FontSize = plain.FontSize > 0 ? own.FontSize * first.FontSize / plain.FontSize : first.FontSize;
            (style.Color, style.FontFamilies, style.FontWeight) = (Pick(s => s.Color), Pick(s => s.FontFamilies), Pick(s => s.FontWeight));
            (style.FontSlant, style.SmallCaps, style.LineHeight) =
                (Pick(s => s.FontSlant), Pick(s => s.SmallCaps), Pick(s => s.LineHeight));
            (style.LetterSpacing, style.WordSpacing) = (Pick(s => s.LetterSpacing), Pick(s => s.WordSpacing));
            (style.Decorations, style.TextShadows) = (Pick(s => s.Decorations), Pick(s => s.TextShadows));
            return style;

            T Pick<T>(Func<ComputedStyle, T> value) => value(Equals(value(own), value(plain)) ? first : own);
        }
    }
}
