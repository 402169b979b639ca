using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>An item's outer sizes on one axis.</summary>
/// <param name="Span">Its tracks.</param>
/// <param name="Minimum">The least that it accepts in a track with an automatic minimum.</param>
/// <param name="MinContent">Its min-content contribution.</param>
/// <param name="MaxContent">Its max-content contribution.</param>
internal readonly record struct TrackDemand(GridSpan Span, float Minimum, float MinContent, float MaxContent);

/// <summary>
/// What is known of the container's size on an axis. When it is being measured for its min-content width, the size is zero.
/// </summary>
internal readonly record struct TrackRoom(float? Size, float Min = 0, float Max = float.PositiveInfinity);

/// <summary>The track sizing algorithm: https://drafts.csswg.org/css-grid/#algo-track-sizing.</summary>
internal sealed class TrackSizer(GridAxis axis, List<TrackDemand> demands, LayoutContext context)
{
    private readonly Track[] _tracks = axis.Tracks;

    public void Run(TrackRoom room, bool stretches)
    {
        foreach (var group in demands.GroupBy(demand => CrossesFlex(demand) ? int.MaxValue : demand.Span.Count)
            .OrderBy(group => group.Key))
        {
            Accommodate([.. group], isFlexible: group.Key == int.MaxValue);
        }

        Array.ForEach(_tracks, track => track.Limit = float.IsFinite(track.Limit) ? Math.Max(track.Limit, track.Base) : track.Base);
        var increases = new float[_tracks.Length];
        Share(room.Size - axis.Total ?? float.PositiveInfinity, _tracks, increases, track => track.Limit - track.Base, _ => 1);
        for (var i = 0; i < _tracks.Length; i++)
        {
            _tracks[i].Base += increases[i];
        }

        ExpandFlexible(room);
        var automatic = Array.FindAll(_tracks, track => track.Max.IsAuto && track.Flex is null);
        if (stretches && (room.Size ?? room.Min) - axis.Total is > 0 and var free)
        {
            Array.ForEach(automatic, track => track.Base += Units.Snap(free / automatic.Length));
        }
    }

    // Shares space by weight, none beyond its headroom, and returns what is left.
    private static float Share(
        float space, ArraySegment<Track> tracks, float[] increases, Func<Track, float> headroom, Func<Track, float> weight)
    {
        if (space <= 0)
        {
            return 0;
        }

        var order = Enumerable.Range(0, tracks.Count).Where(i => weight(tracks[i]) > 0).ToList();
        var weights = order.Sum(i => (double)weight(tracks[i]));
        foreach (var i in order.OrderBy(i => headroom(tracks[i]) - increases[i]))
        {
            var share = Math.Min((float)(space * (weight(tracks[i]) / weights)), Math.Max(0, headroom(tracks[i]) - increases[i]));
            increases[i] += share = Units.Snap(share);
            (space, weights) = (space - share, Math.Max(weights - weight(tracks[i]), 1e-9));
        }

        return space;
    }

    private bool CrossesFlex(TrackDemand demand) => axis.In(demand.Span).Any(track => track.Flex is not null);

    private void Accommodate(TrackDemand[] group, bool isFlexible)
    {
        Grow(group, isFlexible, growsLimit: false, track => !track.Min.IsFixed, demand => demand.Minimum);
        Grow(group, isFlexible, growsLimit: false, track => !track.Min.IsFixed && !track.Min.IsAuto, demand => demand.MinContent);
        Grow(group, isFlexible, growsLimit: false, track => track.Min.Kind == LengthKind.MaxContent, demand => demand.MaxContent);
        if (!isFlexible)
        {
            Grow(group, isFlexible, growsLimit: true, track => track.HasIntrinsicMax, demand => demand.MinContent);
            Grow(group, isFlexible, growsLimit: true, track => track.HasIntrinsicMax && track.Max.Kind != LengthKind.MinContent, demand =>
                demand.MaxContent);
            Array.ForEach(_tracks, track => track.IsInfinitelyGrowable = false);
        }
    }

    // https://drafts.csswg.org/css-grid/#extra-space
    private void Grow(TrackDemand[] group, bool isFlexible, bool growsLimit, Func<Track, bool> isAffected, Func<TrackDemand, float> sizeOf)
    {
        var planned = new Dictionary<Track, float>();
        foreach (var demand in group)
        {
            context.Check();
            var span = axis.In(demand.Span);
            if (span.Count == 1)
            {
                if (isAffected(span[0]))
                {
                    var wanted = Math.Min(
                        sizeOf(demand) - Current(span[0]), growsLimit ? span[0].FitLimit - Current(span[0]) : float.PositiveInfinity);
                    planned[span[0]] = Math.Max(planned.GetValueOrDefault(span[0]), wanted);
                }

                continue;
            }

            var usesFactors = isFlexible && span.Any(track => track.Flex > 0 && isAffected(track));
            var increases = new float[span.Count];
            var left = Share(sizeOf(demand) - span.Sum(Current) - axis.GapsIn(span), span, increases, Headroom, Weight);
            var hasPreferred = span.Any(track => Weight(track) > 0 && track.HasIntrinsicMax);
            Share(left, span, increases, track => growsLimit ? track.FitLimit - Current(track) : float.PositiveInfinity,
                track => hasPreferred && !track.HasIntrinsicMax ? 0 : Weight(track));
            for (var i = 0; i < span.Count; i++)
            {
                if (Weight(span[i]) > 0)
                {
                    planned[span[i]] = Math.Max(planned.GetValueOrDefault(span[i]), increases[i]);
                }
            }

            float Weight(Track track) =>
                !isAffected(track) || (isFlexible && track.Flex is null) ? 0 : usesFactors ? track.Flex!.Value : 1;
        }

        foreach (var (track, increase) in planned)
        {
            track.IsInfinitelyGrowable = growsLimit && !float.IsFinite(track.Limit);
            (track.Base, track.Limit) = growsLimit
                ? (track.Base, Current(track) + increase)
                : (track.Base + increase, Math.Max(track.Limit, track.Base + increase));
        }

        float Current(Track track) => growsLimit && float.IsFinite(track.Limit) ? track.Limit : track.Base;

        float Headroom(Track track) =>
            Math.Min(track.FitLimit, growsLimit && track.IsInfinitelyGrowable ? float.PositiveInfinity : track.Limit) - Current(track);
    }

    private void ExpandFlexible(TrackRoom room)
    {
        var flexible = Array.FindAll(_tracks, track => track.Flex is not null);
        if (flexible.Length == 0)
        {
            return;
        }

        var fraction = room.Size is { } size
            ? FractionFor(_tracks, size)
            : flexible.Select(track => track.Base / Math.Max(1, track.Flex!.Value))
            .Concat(demands.Where(CrossesFlex).Select(demand => FractionFor(axis.In(demand.Span), demand.MaxContent))).Max();
        var total = axis.Total + flexible.Sum(track => Math.Max(0, (fraction * track.Flex!.Value) - track.Base));
        if (room.Size is null && Units.Clamp(total, room.Min, room.Max) is var limited && limited != total)
        {
            fraction = FractionFor(_tracks, limited);
        }

        Array.ForEach(flexible, track => track.Base = Math.Max(track.Base, Units.Snap(fraction * track.Flex!.Value)));
    }

    // A track that is already larger than its share drops out of the sharing.
    private float FractionFor(ArraySegment<Track> tracks, float space)
    {
        var flexible = tracks.Where(track => track.Flex is not null).ToList();
        var leftover = space - axis.GapsIn(tracks) - tracks.Where(track => track.Flex is null).Sum(track => track.Base);
        while (true)
        {
            context.Check();
            var fraction = leftover / Math.Max(1, flexible.Sum(track => track.Flex!.Value));
            leftover -= flexible.Where(IsTooLarge).Sum(track => track.Base);
            if (flexible.RemoveAll(IsTooLarge) == 0)
            {
                return Math.Max(0, fraction);
            }

            bool IsTooLarge(Track track) => track.Base > fraction * track.Flex;
        }
    }
}
