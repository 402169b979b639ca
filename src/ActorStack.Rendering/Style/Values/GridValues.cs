namespace ActorStack.Rendering.Style.Values;

/// <summary>A track's two sizing functions. A flex factor replaces the maximum; <c>fit-content()</c> keeps its limit there.</summary>
internal readonly record struct TrackSize(Length Min, Length Max, float? Flex = null, bool IsFitContent = false)
{
    public static TrackSize Auto => new(Length.Auto, Length.Auto);
}

/// <summary>A track, or else the name of the line at this place in the list.</summary>
internal readonly record struct TrackEntry(TrackSize Size, string? LineName = null);

/// <summary>A <c>grid-template-rows</c> or <c>-columns</c> value: what stands before, in and after an automatic repetition.</summary>
internal sealed record TrackList(TrackEntry[] Before, TrackEntry[] Repeated, TrackEntry[] After, bool CollapsesEmpty = false)
{
    /// <summary>Line numbers and repetitions are clamped to this, on each side of the explicit grid's first line.</summary>
    public const int MaxTracks = 10_000;

    public static TrackList None { get; } = new([], [], []);

    /// <summary>Its tracks are then only stand-ins, one after the names of each line.</summary>
    public bool IsSubgrid { get; init; }

    public static int CountIn(TrackEntry[] entries) => entries.Count(entry => entry.LineName is null);
}

/// <summary>Lines count from zero.</summary>
internal readonly record struct NamedArea(string Name, int RowStart, int RowEnd, int ColumnStart, int ColumnEnd);

internal sealed record GridAreas(int Rows, int Columns, NamedArea[] Areas);

internal readonly record struct GridAutoFlow(bool ByColumn, bool Dense);

/// <summary>One end of a grid placement. The default is <c>auto</c>, and the number is zero when none was given.</summary>
internal readonly record struct GridLine(int Number, string? Name, bool IsSpan)
{
    public bool IsDefinite => !IsSpan && this != default;
}
