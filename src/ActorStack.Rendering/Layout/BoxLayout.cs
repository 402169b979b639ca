using ActorStack.Rendering.Layout.Blocks;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Flex;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Grids;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Layout.Tables;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

/// <summary>Lays out a box that has a formatting context of its own, by the algorithm of its kind.</summary>
internal static class BoxLayout
{
    /// <summary>
    /// Flex, grid and table containers lay each child out several times; remembering a few results keeps nesting linear.
    /// </summary>
    private const int CachedLayoutsPerBox = 6;

    /// <summary>Returns a fragment that the caller may move and resize.</summary>
    public static BoxFragment LayOut(this Box box, in Space space)
    {
        box.Context.Check();
        if (box.Kind == BoxKind.Turned)
        {
            return TurnedLayout.Run(box, space, measuresContent: false);
        }

        var sizes = new BoxSizes(box, space);
        var fragment = sizes.ApplyTo(box.Kind == BoxKind.Replaced ? Replaced(box, sizes) : Contents(box, sizes).Copy());
        var contentHeight = box.Style.Contain.HasFlag(Containment.BlockSize)
            ? box.Style.ContainedHeight
            : box.Natural?.Height ?? fragment.ContentHeight;
        fragment.Height = sizes.HeightAround(contentHeight);
        if (box.Style.Contain.HasFlag(Containment.Layout))
        {
            fragment.FirstBaseline = fragment.LastBaseline = null;
        }

        if (box.Kind == BoxKind.Block)
        {
            AlignBlockContent(box, fragment);
        }

        return fragment;
    }

    /// <summary>A stand-in for an absolutely positioned box. It would lie in the given rectangle, aligned by two fractions.</summary>
    public static BoxFragment Placeholder(this Box box, SKRect rect, float alignX, float alignY = 0) =>
        new(box) { X = rect.Left, Y = rect.Top, Width = rect.Width, Height = rect.Height, StaticAlignment = new(alignX, alignY) };

    /// <summary>A stand-in that is aligned by its own properties, or else by its parent's for items.</summary>
    public static BoxFragment AlignedPlaceholder(this Box box, SKRect rect, Alignment justifyItems, Alignment alignItems)
    {
        var parent = box.Parent!.Style;
        var inline = SelfAlignment.Fraction(box.Style.JustifySelf.Or(justifyItems).Keyword, box, parent, inlineAxis: true);
        var block = SelfAlignment.Fraction(box.Style.AlignSelf.Or(alignItems).Keyword, box, parent, inlineAxis: false);
        return box.Placeholder(rect, parent.IsRtl ? 1 - inline : inline, block);
    }

    private static BoxFragment Contents(Box box, in BoxSizes sizes)
    {
        var (cache, key) = (box.CachedLayouts ??= new(1), sizes.Content);
        for (var i = cache.Count - 1; i >= 0; i--)
        {
            if (cache[i].Key == key)
            {
                return cache[i].Fragment;
            }
        }

        var fragment = sizes.ApplyTo(new(box));
        fragment.ContentHeight = box.Kind switch
        {
            BoxKind.Flex => new FlexLayout(box, key).Run(fragment),
            BoxKind.Grid => new GridLayout(box, key).Run(fragment),
            BoxKind.Table => new TableLayout(box, key).Run(fragment),
            _ when box.Style.IsMulticolumn => ColumnLayout.Run(box, key, fragment),
            _ => BlockLayout.RunRoot(box, key, fragment),
        };

        // The first result is the one that measuring asks for again and again.
        if (cache.Count == CachedLayoutsPerBox)
        {
            cache.RemoveAt(1);
        }

        cache.Add((key, fragment));
        return fragment;
    }

    private static BoxFragment Replaced(Box box, in BoxSizes sizes)
    {
        var fragment = new BoxFragment(box) { IsReplaced = box.Source is not null || box.Image is not null };
        if (box.Symbol is { } symbol)
        {
            fragment.Children.Add(new SymbolFragment(box.PhysicalStyle, symbol) { Width = sizes.Width, Height = sizes.Width });
        }

        return fragment;
    }

    private static void AlignBlockContent(Box box, BoxFragment fragment)
    {
        var free = fragment.ContentBox.Height - fragment.ContentHeight;
        if (box.CentersContent)
        {
            // The line of a text field stays centred when it overflows; a button's label does not.
            fragment.AlignContent(Units.Snap((box.Natural is null ? Math.Max(0, free) : free) / 2));
        }
        else if (box.Style.AlignContent.Keyword is not AlignKeyword.Normal and var keyword && free > 0)
        {
            var fraction = SelfAlignment.Fraction(keyword, box, box.Style, inlineAxis: false);
            fragment.AlignContent(Units.Snap(SelfAlignment.Distribute(box.Style.AlignContent, free, 1, fraction).Before));
        }
    }
}
