using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Cascade;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Puts a box together from its children, adding the anonymous boxes that its kind of layout needs.</summary>
internal sealed class BoxAssembler(LayoutContext context)
{
    private readonly Dictionary<(ComputedStyle, Display), ComputedStyle> _anonymous = [];

    public LayoutContext Context => context;

    public ComputedStyle AnonymousStyle(ComputedStyle parent, Display display) =>
        _anonymous.TryGetValue((parent, display), out var style)
            ? style
            : _anonymous[(parent, display)] = StyleAdjuster.Anonymous(parent, display);

    public static ComputedStyle WithDisplay(ComputedStyle style, Display display)
    {
        if (style.Display != display || (display == Display.Inline && (style.IsFloating || style.IsAbsolute)))
        {
            style = style.Clone();
            style.Display = display;
            (style.Float, style.Position) = display == Display.Inline ? default : (style.Float, style.Position);
        }

        return style;
    }

    public Box Text(string text, ComputedStyle style) => new(BoxKind.Text, style, context) { Text = text };

    /// <summary>What <c>wbr</c> holds: a place to break, even where lines do not otherwise wrap.</summary>
    public Box WordBreak(ComputedStyle style) => Text("\u200B", style);

    /// <summary>Adds one box, or several where blocks split an inline.</summary>
    public void Add(List<Box> siblings, ComputedStyle style, StyledElement? source, List<Box> children)
    {
        if (style.Display != Display.Inline)
        {
            siblings.Add(Create(style, source, children));
            return;
        }

        children = TableFixup.WrapStrayParts(children, style, this);
        if (children.Exists(child => child.IsBlockInFlow))
        {
            SplitInline(siblings, style, source, children);
        }
        else
        {
            siblings.Add(new(BoxKind.Inline, style, context) { Source = source, Children = children });
        }
    }

    public Box Anonymous(ComputedStyle parent, Display display, List<Box> children) =>
        Create(AnonymousStyle(parent, display), null, children, isAnonymous: true);

    public Box Create(ComputedStyle style, StyledElement? source, List<Box> children, bool isAnonymous = false)
    {
        var kind = style.Display switch
        {
            Display.Flex or Display.InlineFlex => BoxKind.Flex,
            Display.Grid or Display.InlineGrid => BoxKind.Grid,
            Display.Table or Display.InlineTable => BoxKind.Table,
            >= Display.TableRowGroup and <= Display.TableColumn and not Display.TableCell => BoxKind.TablePart,
            _ => BoxKind.Block,
        };
        var box = new Box(kind, style, context) { Source = source, IsAnonymous = isAnonymous };
        box.Children = kind switch
        {
            BoxKind.Flex or BoxKind.Grid => Items(style, children),
            BoxKind.Block => BlockChildren(box, TableFixup.WrapStrayParts(children, style, this)),
            _ => TableFixup.ProperChildren(children, style, this),
        };
        return box;
    }

    /// <summary>Replaces each run of consecutive children that pass a test with what a function makes of it.</summary>
    public static List<Box> ReplaceRuns(List<Box> children, Predicate<Box> isMember, Func<List<Box>, IEnumerable<Box>> replace)
    {
        var result = new List<Box>(children.Count);
        for (var i = 0; i < children.Count;)
        {
            var end = i;
            while (end < children.Count && isMember(children[end]))
            {
                end++;
            }

            if (end == i)
            {
                result.Add(children[i++]);
            }
            else
            {
                // A lone run of white space between blocks is by far the commonest case.
                if (end > i + 1 || !IsCollapsible(children[i]))
                {
                    result.AddRange(replace(children[i..end]));
                }

                i = end;
            }
        }

        return result;
    }

    private static bool IsCollapsible(Box box) => box.IsWhiteSpace
        && (box.Style.WhiteSpace == WhiteSpaceCollapse.Collapse || (box.Style.CollapsesSpaces && !box.Text.Contains('\n')));

    // An absolutely positioned box that was inline needs a line to find its static position.
    private static bool NeedsLine(Box box) => box.IsOutOfFlow ? box.IsAbsolute && box.Style.WasInline : !IsCollapsible(box);

    private List<Box> BlockChildren(Box block, List<Box> children)
    {
        block.HasInlineChildren = !children.Exists(child => child.IsBlockInFlow) && children.Exists(NeedsLine);
        return block.HasInlineChildren ? children : ReplaceRuns(children, child => !child.IsBlockInFlow, run => run.Exists(NeedsLine)
            ? [Anonymous(block.Style, Display.Block, run)]
            : run.Where(child => child.IsOutOfFlow));
    }

    private List<Box> Items(ComputedStyle style, List<Box> children)
    {
        var items = ReplaceRuns(children, child => child.Kind >= BoxKind.Inline, run =>
            run.TrueForAll(child => child.IsWhiteSpace) ? [] : [Anonymous(style, Display.Block, run)]);
        return items.Exists(item => item.Style.Order != 0) ? [.. items.OrderBy(item => item.IsAbsolute ? 0 : item.Style.Order)] : items;
    }

    // The blocks go into a wrapper that carries on the inline's positioning and opacity.
    private void SplitInline(List<Box> siblings, ComputedStyle style, StyledElement? source, List<Box> children)
    {
        var wrapperStyle = AnonymousStyle(style, Display.Block);
        if (style.IsPositioned || style.Opacity < 1)
        {
            wrapperStyle = wrapperStyle.Clone();
            (wrapperStyle.Position, wrapperStyle.Inset, wrapperStyle.ZIndex) = (style.Position, style.Inset, style.ZIndex);
            wrapperStyle.Opacity = style.Opacity;
        }

        for (var start = 0; ;)
        {
            var block = children.FindIndex(start, child => child.IsBlockInFlow);
            var end = block < 0 ? children.Count : block;
            siblings.Add(new(BoxKind.Inline, style, context)
            {
                Source = source,
                Children = children[start..end],
                OwnEdges = (start == 0, block < 0),
            });
            if (block < 0)
            {
                return;
            }

            for (var i = start = block; i < children.Count && (children[i].IsBlockInFlow || IsCollapsible(children[i])); i++)
            {
                start = children[i].IsBlockInFlow ? i + 1 : start;
            }

            siblings.Add(Create(wrapperStyle, source, children[block..start], isAnonymous: true));
        }
    }
}
