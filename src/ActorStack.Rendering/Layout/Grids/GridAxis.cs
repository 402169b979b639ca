using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>A row or column while it is being sized.</summary>
internal sealed class Track(Length min, Length max, float? flex, float? fitLimit)
{
    /// <summary>Fixed, or one of the keywords.</summary>
    public Length Min => min;

    public Length Max => max;

    public float? Flex => flex;

    /// <summary>The argument of <c>fit-content()</c>.</summary>
    public float FitLimit { get; } = fitLimit ?? float.PositiveInfinity;

    public float Base { get; set; } = min.Pixels;

    public float Limit { get; set; } = max.IsFixed ? Math.Max(min.Pixels, max.Pixels) : float.PositiveInfinity;

    public bool IsInfinitelyGrowable { get; set; }

    /// <summary>An empty <c>auto-fit</c> track, which has no size and no gap.</summary>
    public bool IsCollapsed { get; init; }

    public float Offset { get; set; }

    public bool HasIntrinsicMax => !max.IsFixed && flex is null;

    public static Track Fixed(float size) => new(Length.Px(size), Length.Px(size), null, null);

    /// <summary>A percentage of an unknown size acts as <c>auto</c>.</summary>
    public static Track From(TrackSize size, float? basis)
    {
        return new(Resolve(size.Min), size.IsFitContent ? new(LengthKind.MaxContent) : Resolve(size.Max), size.Flex,
            size.IsFitContent ? size.Max.Definite(basis) : null);

        Length Resolve(Length length) =>
            length.Definite(basis) is { } pixels ? Length.Px(pixels) : length.HasPercent ? Length.Auto : length;
    }
}

/// <summary>All the rows or all the columns of a grid.</summary>
internal sealed class GridAxis(Track[] tracks, float gap)
{
    public Track[] Tracks => tracks;

    public float Gap => gap;

    /// <summary>What content distribution adds to each gap.</summary>
    public float Spread { get; private set; }

    public float Total => tracks.Sum(track => track.Base) + GapsIn(tracks);

    public float GapsIn(ArraySegment<Track> span) =>
        gap == 0 || span.Count < 2 ? 0 : gap * Math.Max(0, span.Count(track => !track.IsCollapsed) - 1);

    public ArraySegment<Track> In(GridSpan span) => new(tracks, span.Start, span.Count);

    public float StartOf(GridSpan span) => tracks[span.Start].Offset;

    public float SizeOf(GridSpan span) => tracks[span.End - 1].Offset + tracks[span.End - 1].Base - StartOf(span);

    /// <summary>The size of a span if all its tracks have a fixed maximum.</summary>
    public float? FixedSizeOf(GridSpan span) =>
        In(span).All(track => track.Max.IsFixed) ? In(span).Sum(track => track.Limit) + GapsIn(In(span)) : null;

    /// <summary>Gives each track its offset from the start of the content box.</summary>
    public void Position(Alignment alignment, float size, float fraction)
    {
        (var offset, Spread) = SelfAlignment.Distribute(alignment, size - Total, tracks.Count(track => !track.IsCollapsed), fraction);
        foreach (var track in tracks)
        {
            track.Offset = Units.Snap(offset);
            offset += track.IsCollapsed ? 0 : track.Base + gap + Spread;
        }
    }
}
