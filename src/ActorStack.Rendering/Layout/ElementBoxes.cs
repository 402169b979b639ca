using System.Numerics;
using ActorStack.Rendering.Layout.Fragments;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

/// <summary>The rectangles that <c>getBoundingClientRect</c> would give.</summary>
internal static class ElementBoxes
{
    /// <summary>One entry for every element in document order. An element without a box has an empty rectangle at the origin.</summary>
    public static IReadOnlyList<(IElement Element, SKRect Rect)> Of(IDocument document, FragmentTree tree)
    {
        var rects = new Dictionary<IElement, SKRect>();
        foreach (var (fragment, transform) in Walk(tree))
        {
            if (fragment.Element is { LocalName: not "wbr" } element)
            {
                var rect = transform.IsIdentity ? RectOf(fragment) : Bounds(RectOf(fragment), transform);
                rects[element] = !rects.TryGetValue(element, out var known) ? rect
                    : HasNoArea(rect) ? known : HasNoArea(known) ? rect : SKRect.Union(known, rect);
            }
        }

        var boxes = new List<(IElement, SKRect)>();
        var pending = new Stack<INode>([document]);
        while (pending.TryPop(out var node))
        {
            if (node is IElement element)
            {
                boxes.Add((element, rects.GetValueOrDefault(element)));
            }

            for (var i = node.ChildNodes.Length - 1; i >= 0; i--)
            {
                pending.Push(node.ChildNodes[i]);
            }
        }

        return boxes;
    }

    /// <summary>Every box fragment in tree order, with the transforms of itself and its ancestors.</summary>
    public static IEnumerable<(BoxFragment Fragment, Matrix4x4 Transform)> Walk(FragmentTree tree)
    {
        var pending = new Stack<(BoxFragment, Matrix4x4)>(tree.Root is null ? [] : [(tree.Root, Matrix4x4.Identity)]);
        while (pending.TryPop(out var next))
        {
            var (fragment, transform) = next;
            if (fragment.Style.HasTransform && fragment.Kind != FragmentKind.Inline)
            {
                transform = fragment.Style.TransformFor(fragment.Rect) * transform;
            }

            yield return (fragment, transform);
            for (var i = fragment.Children.Count - 1; i >= 0; i--)
            {
                if (fragment.Children[i] is BoxFragment child)
                {
                    pending.Push((child, transform));
                }
            }
        }
    }

    // Chromium makes no box for a bare inline whose contents are in its own font, and reports what is inside it instead.
    private static SKRect RectOf(BoxFragment fragment)
    {
        var (style, rect) = (fragment.Style, fragment.Rect);
        if (fragment.Kind != FragmentKind.Inline || style.IsPositioned || style.BackgroundColor != default
            || fragment.Border + fragment.Padding + fragment.Margin != default)
        {
            return rect;
        }

        var inlines = fragment.Children.OfType<BoxFragment>().Where(child => child.Kind == FragmentKind.Inline).ToList();
        return inlines.TrueForAll(child => child.Margin == default && child.Style.VerticalAlign == default
            && child.Style.Font == style.Font && child.Style.FontFamilies.SequenceEqual(style.FontFamilies))
            ? inlines.Aggregate(rect, (all, child) => SKRect.Union(all, child.Rect))
            : rect;
    }

    private static bool HasNoArea(SKRect rect) => rect.Width == 0 || rect.Height == 0;

    private static SKRect Bounds(SKRect rect, Matrix4x4 transform)
    {
        Vector2[] corners =
            [Map(rect.Left, rect.Top), Map(rect.Right, rect.Top), Map(rect.Right, rect.Bottom), Map(rect.Left, rect.Bottom)];
        var (least, most) = (corners.Aggregate(Vector2.Min), corners.Aggregate(Vector2.Max));
        return float.IsFinite((most - least).Length()) ? new(least.X, least.Y, most.X, most.Y) : default;

        Vector2 Map(float x, float y) =>
            Vector4.Transform(new Vector2(x, y), transform) is var point ? point.AsVector2() / point.W : default;
    }
}
