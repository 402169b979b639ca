using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>The lines that an item runs between, counted from zero.</summary>
internal readonly record struct GridSpan(int Start, int End)
{
    public int Count => End - Start;

    public GridSpan Shifted(int by) => new(Start + by, End + by);
}

/// <summary>The sizes of the parent's tracks that a subgrid spans, the first and last less its own edges, and the gap between them.</summary>
internal sealed record InheritedTracks(float[] Sizes, float Gap)
{
    public bool Equals(InheritedTracks? other) => other is not null && Gap == other.Gap && Sizes.AsSpan().SequenceEqual(other.Sizes);

    public override int GetHashCode() => Sizes.Length;
}

/// <summary>One axis of the explicit grid, with repetitions written out, and the meaning of line numbers and names on it.</summary>
internal sealed class ExplicitGrid
{
    private readonly Dictionary<string, List<int>> _linesByName = [];

    /// <param name="style">The container's.</param>
    /// <param name="isColumns">Which axis.</param>
    /// <param name="room">What automatic repetitions fill; null for one repetition.</param>
    /// <param name="roomIsMinimum">The repetitions must cover the room instead of fitting in it.</param>
    /// <param name="gap">Between tracks.</param>
    /// <param name="subgridSpan">For a subgrid, how many tracks it has.</param>
    public ExplicitGrid(ComputedStyle style, bool isColumns, float? room, bool roomIsMinimum, float gap, int? subgridSpan)
    {
        var list = isColumns ? style.GridTemplateColumns : style.GridTemplateRows;
        Add(list.Before);
        var repeatStart = Tracks.Count;
        for (var i = list.IsSubgrid ? 0 : Repetitions(list, room, roomIsMinimum, gap); i > 0 && Tracks.Count < TrackList.MaxTracks; i--)
        {
            Add(list.Repeated);
        }

        Collapsible = list.CollapsesEmpty ? new(repeatStart, Tracks.Count) : default;
        Add(list.After);
        foreach (var area in style.GridTemplateAreas?.Areas ?? [])
        {
            Name($"{area.Name}-start", isColumns ? area.ColumnStart : area.RowStart);
            Name($"{area.Name}-end", isColumns ? area.ColumnEnd : area.RowEnd);
        }

        Count = subgridSpan ?? Math.Max(Tracks.Count, (isColumns ? style.GridTemplateAreas?.Columns : style.GridTemplateAreas?.Rows) ?? 0);
        IsSubgrid = subgridSpan is not null;
    }

    /// <summary>The tracks that the template sizes. Named areas may make the explicit grid longer.</summary>
    public List<TrackSize> Tracks { get; } = [];

    public int Count { get; }

    /// <summary>A subgrid has no implicit tracks.</summary>
    public bool IsSubgrid { get; }

    /// <summary>The tracks of <c>auto-fit</c>.</summary>
    public GridSpan Collapsible { get; }

    /// <summary>The lines that a placement names, which may lie outside the explicit grid. Null leaves it to automatic placement.</summary>
    public GridSpan? Resolve(GridLine start, GridLine end)
    {
        var (from, to) = (LineOf(start, "-start"), LineOf(end, "-end"));
        GridSpan? span = (from, to) switch
        {
            ({ } a, { } b) => new(Math.Min(a, b), a == b ? a + 1 : Math.Max(a, b)),
            ({ } a, null) => new(a, Step(a, Math.Max(1, end.Number), end.Name)),
            (null, { } b) => new(Step(b, -Math.Max(1, start.Number), start.Name), b),
            _ => null,
        };
        return IsSubgrid && span is var (first, last) ? new(Math.Clamp(first, 0, Count - 1), Math.Clamp(last, 1, Count)) : span;
    }

    /// <summary>The number of tracks that an automatically placed item takes.</summary>
    public int SpanOf(GridLine start, GridLine end) =>
        Math.Min(IsSubgrid ? Count : int.MaxValue, (start.IsSpan ? start : end) is { IsSpan: true, Name: null } line ? line.Number : 1);

    public int? LineOf(GridLine line, string suffix) => !line.IsDefinite ? null
        : line.Number == 0 && _linesByName.TryGetValue(line.Name + suffix, out var edges) ? edges.Min()
        : line.Number >= 0 ? Step(-1, Math.Max(1, line.Number), line.Name)
        : Step(Count + 1, line.Number, line.Name);

    // Lines outside the explicit grid count as having every name.
    private int Step(int from, int steps, string? name)
    {
        if (name is null)
        {
            return from + steps;
        }

        var lines = _linesByName.GetValueOrDefault(name, []).Distinct();
        var ahead = (steps > 0 ? lines.Where(line => line > from).Order() : lines.Where(line => line < from).OrderDescending()).ToList();
        var missing = Math.Abs(steps) - ahead.Count;
        return missing <= 0 ? ahead[Math.Abs(steps) - 1] : steps > 0 ? Math.Max(Count, from) + missing : Math.Min(0, from) - missing;
    }

    private static int Repetitions(TrackList list, float? room, bool roomIsMinimum, float gap)
    {
        if (list.Repeated.Length == 0 || room is null)
        {
            return 1;
        }

        var count = (room.Value + gap - Total(list.Before) - Total(list.After)) / Math.Max(1, Total(list.Repeated));
        return (int)Math.Clamp(roomIsMinimum ? MathF.Ceiling(count) : MathF.Floor(count + 1e-4f), 1, TrackList.MaxTracks);

        float Total(TrackEntry[] entries) => entries.Where(entry => entry.LineName is null)
            .Sum(entry => Math.Max(entry.Size.Max.Of(room.Value), entry.Size.Min.Of(room.Value)) + gap);
    }

    private void Add(TrackEntry[] entries)
    {
        foreach (var (size, name) in entries)
        {
            if (name is null)
            {
                Tracks.Add(size);
            }
            else
            {
                Name(name, Tracks.Count);
            }
        }
    }

    private void Name(string name, int line) => (_linesByName.TryGetValue(name, out var lines) ? lines : _linesByName[name] = []).Add(line);
}
