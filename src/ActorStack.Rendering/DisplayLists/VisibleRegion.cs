using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>The whole pixels that may still be seen, as disjoint rectangles. It errs only toward too many.</summary>
internal sealed class VisibleRegion
{
    /// <summary>
    /// A hole that would make more rectangles than this is not cut, which keeps visibility linear in the number of items.
    /// </summary>
    private const int MaxRectangles = 32;

    private List<SKRect> _rects;

    public VisibleRegion(SKRect area) => _rects = area.HasArea() ? [area.RoundedOut()] : [];

    private VisibleRegion(List<SKRect> rects) => _rects = rects;

    public SKRect BoundsWithin(SKRect area)
    {
        var bounds = SKRect.Empty;
        foreach (var rect in _rects)
        {
            bounds = bounds.Join(rect.Within(area));
        }

        return bounds;
    }

    /// <summary>A copy that is cut down to an area.</summary>
    public VisibleRegion Within(SKRect area) => new([.. _rects.Select(rect => rect.Within(area.RoundedOut())).Where(Geometry.HasArea)]);

    public void Subtract(SKRect opaque)
    {
        var remaining = new List<SKRect>(_rects.Count + 3);
        foreach (var rect in _rects)
        {
            var hole = rect.Within(opaque.RoundedIn());
            ReadOnlySpan<SKRect> parts = !hole.HasArea() ? [rect] :
            [
                rect with { Bottom = hole.Top }, rect with { Top = hole.Bottom },
                new(rect.Left, hole.Top, hole.Left, hole.Bottom), new(hole.Right, hole.Top, rect.Right, hole.Bottom),
            ];
            foreach (var part in parts)
            {
                if (part.HasArea())
                {
                    remaining.Add(part);
                }
            }
        }

        _rects = remaining.Count <= MaxRectangles ? remaining : _rects;
    }

    /// <summary>Within an area, keeps only what another region still has.</summary>
    public void NarrowTo(VisibleRegion part, SKRect area)
    {
        var covered = new VisibleRegion(area.RoundedIn());
        foreach (var rect in part._rects)
        {
            covered.Cut(rect);
        }

        foreach (var rect in covered._rects)
        {
            Subtract(rect);
        }
    }

    /// <summary>Subtracts, and gives up everything where that is too complex: for a region that must err toward too few.</summary>
    private void Cut(SKRect hole)
    {
        var before = _rects;
        Subtract(hole);
        _rects = ReferenceEquals(before, _rects) ? [] : _rects;
    }
}
