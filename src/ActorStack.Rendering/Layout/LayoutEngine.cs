using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Positioning;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Layout;

/// <summary>
/// The layout stage. It builds the box tree, lays it out into fragments with relative positions, and then gives them page coordinates,
/// placing absolutely positioned boxes as their containing blocks become known.
/// </summary>
internal static class LayoutEngine
{
    /// <summary>Each pass settles the container queries of one more level of nested containers.</summary>
    private const int MaxContainerPasses = 3;

    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static FragmentTree Run(StyledDocument document, FontSet fonts, INaturalSizes images, CancellationToken cancellation)
    {
        var tree = RunWithinStack(document, fonts, images, cancellation);
        var assumed = new Dictionary<IElement, SKSize>();
        for (var pass = 0; pass < MaxContainerPasses && document.Styles.Any(style => style.ContainerType != ContainerType.Normal); pass++)
        {
            var measured = ContainerSizes(tree);
            if (!measured.Except(assumed).Any())
            {
                break;
            }

            document = document.WithContainerSizes(assumed = measured);
            tree = RunWithinStack(document, fonts, images, cancellation);
        }

        return tree;
    }

    // How much stack a level of nesting takes depends on the kinds of box, so running short is met by leaving out the deepest levels.
    private static FragmentTree RunWithinStack(
        StyledDocument document, FontSet fonts, INaturalSizes images, CancellationToken cancellation)
    {
        var (depth, truncation) = (int.MaxValue, document.Truncation);
        while (true)
        {
            var context = new LayoutContext(document, fonts, cancellation);
            var builder = new BoxTreeBuilder(context, images, depth);
            try
            {
                return builder.Build(document.Root) is { } page
                    ? PageLayout.Run(page) with { Truncation = truncation }
                    : new(null, document.Viewport, document.Viewport, null, truncation);
            }
            catch (InsufficientExecutionStackException) when (builder.DepthReached > 1)
            {
                depth = builder.DepthReached / 2;
                truncation = $"elements nested more than {depth} deep were left out for lack of stack";
            }
        }
    }

    private static Dictionary<IElement, SKSize> ContainerSizes(FragmentTree tree)
    {
        var sizes = new Dictionary<IElement, SKSize>();
        foreach (var fragment in ElementBoxes.Walk(tree).Select(placed => placed.Fragment))
        {
            if (fragment is { Element: { } element, Style.ContainerType: not ContainerType.Normal and var type })
            {
                sizes[element] =
                    new(fragment.ContentBox.Width, type == ContainerType.Size ? fragment.ContentBox.Height : tree.Viewport.Height);
            }
        }

        return sizes;
    }
}
