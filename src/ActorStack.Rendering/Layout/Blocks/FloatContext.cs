using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>The part of a line that floats leave free.</summary>
internal readonly record struct Band(float Left, float Right)
{
    public float Width => Right - Left;
}

/// <summary>The floats of one block formatting context, as margin boxes in its coordinates.</summary>
internal sealed class FloatContext
{
    private readonly List<PlacedFloat> _floats = [];

    public int Count => _floats.Count;

    /// <summary>The lowest edge of the floats on the given sides, or negative infinity.</summary>
    public float Bottom(Clear sides) => _floats.Count == 0 ? float.NegativeInfinity : sides switch
    {
        Clear.Left => _floats[^1].LeftBottom,
        Clear.Right => _floats[^1].RightBottom,
        Clear.Both => Math.Max(_floats[^1].LeftBottom, _floats[^1].RightBottom),
        _ => float.NegativeInfinity,
    };

    /// <summary>Narrows a band by the floats beside a stretch of the given height.</summary>
    public Band BandAt(float top, float height, Band within)
    {
        var (left, right) = within;
        for (var i = LastReachingBelow(top, _floats.Count); i >= 0; i = LastReachingBelow(top, i))
        {
            var (rect, side) = (_floats[i].Rect, _floats[i].Side);
            if (rect.Top <= top || rect.Top < top + height)
            {
                (left, right) = side == FloatSide.Left ? (Math.Max(left, rect.Right), right) : (left, Math.Min(right, rect.Left));
            }
        }

        return new(left, right);
    }

    /// <summary>The next height at which a float ends, or null.</summary>
    public float? NextEdgeBelow(float top)
    {
        float? next = null;
        for (var i = LastReachingBelow(top, _floats.Count); i >= 0; i = LastReachingBelow(top, i))
        {
            next = Math.Min(next ?? float.PositiveInfinity, _floats[i].Rect.Bottom);
        }

        return next;
    }

    /// <summary>Places a float as high as it fits, and returns the top left corner of its margin box.</summary>
    public SKPoint Place(SKSize size, FloatSide side, Clear clear, float top, Band container)
    {
        top = Math.Max(Math.Max(top, Bottom(clear)), _floats.Count > 0 ? _floats[^1].Rect.Top : top);
        var band = BandAt(top, 0, container);
        while (band.Width + (Units.Epsilon / 2) < size.Width
            && (band != container || OverflowsOntoFloat()) && NextEdgeBelow(top) is { } lower)
        {
            band = BandAt(top = lower, 0, container);
        }

        var rect = SKRect.Create(side == FloatSide.Left ? band.Left : band.Right - size.Width, top, size.Width, Math.Max(0, size.Height));
        var (left, right) = (Bottom(Clear.Left), Bottom(Clear.Right));
        (left, right) = side == FloatSide.Left ? (Math.Max(left, rect.Bottom), right) : (left, Math.Max(right, rect.Bottom));
        _floats.Add(new(rect, side, left, right, LastReachingBelow(rect.Bottom, _floats.Count)));
        return rect.Location;

        bool OverflowsOntoFloat()
        {
            var all = BandAt(top, 0, new(float.NegativeInfinity, float.PositiveInfinity));
            return side == FloatSide.Left ? container.Left + size.Width > all.Right : container.Right - size.Width < all.Left;
        }
    }

    /// <summary>Forgets the floats that were placed after there were this many.</summary>
    public void Truncate(int count) => _floats.RemoveRange(count, _floats.Count - count);

    /// <summary>The last float before an index that ends below a height, or -1.</summary>
    private int LastReachingBelow(float top, int before)
    {
        var index = before - 1;
        while (index >= 0 && _floats[index].Rect.Bottom <= top)
        {
            index = _floats[index].PreviousLower;
        }

        return index;
    }

    /// <param name="Rect">The margin box.</param>
    /// <param name="Side">Where it floats.</param>
    /// <param name="LeftBottom">The lowest edge of the left floats so far.</param>
    /// <param name="RightBottom">Likewise on the right.</param>
    /// <param name="PreviousLower">The last earlier float that ends lower, by which a search skips those that are above it.</param>
    private readonly record struct PlacedFloat(SKRect Rect, FloatSide Side, float LeftBottom, float RightBottom, int PreviousLower);
}
