using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>The lines that an item runs between, counted from zero.</summary>
internal readonly record struct GridSpan(int Start, int End)
{
    public int Count => End - Start;

    public GridSpan Shifted(int by) => new(Start + by, End + by);
}

/// <summary>The part of its parent's grid that a subgrid spans.</summary>
/// <param name="Parent">For the names of its lines.</param>
/// <param name="Lines">In the parent's explicit grid.</param>
/// <param name="Sizes">Of the tracks, the first and last less the subgrid's own edges. Null until the parent has sized them.</param>
/// <param name="Gap">Between them.</param>
internal sealed record InheritedTracks(ExplicitGrid Parent, GridSpan Lines, float[]? Sizes, float Gap)
{
    public bool Equals(InheritedTracks? other) =>
        other is not null && (Lines, Gap) == (other.Lines, other.Gap) && Sizes.AsSpan().SequenceEqual(other.Sizes);

    public override int GetHashCode() => Lines.GetHashCode();
}

/// <summary>One axis of the explicit grid, with repetitions written out, and the meaning of line numbers and names on it.</summary>
internal sealed class ExplicitGrid
{
    private readonly Dictionary<string, List<int>> _linesByName = [];

    /// <param name="style">The container's.</param>
    /// <param name="isColumns">Which axis.</param>
    /// <param name="room">What automatic repetitions fill.</param>
    /// <param name="roomIsMinimum">The repetitions must cover the room instead of fitting in it.</param>
    /// <param name="gap">Between tracks.</param>
    /// <param name="inherited">For a subgrid, its tracks.</param>
    public ExplicitGrid(ComputedStyle style, bool isColumns, float room, bool roomIsMinimum, float gap, InheritedTracks? inherited)
    {
        var list = isColumns ? style.GridTemplateColumns : style.GridTemplateRows;
        list = list.IsSubgrid && inherited is null ? TrackList.None : list;
        Add(list.Before);
        var repeatStart = Tracks.Count;
        var others = TrackList.CountIn(list.Before) + TrackList.CountIn(list.After);
        var repetitions = list.Repeated.Length == 0 ? 0
            : inherited is null ? Repetitions(list, room, roomIsMinimum, gap)
            : (inherited.Lines.Count + 1 - others) / TrackList.CountIn(list.Repeated);
        for (var i = repetitions; i > 0 && Tracks.Count < TrackList.MaxTracks; i--)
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

        Count = inherited?.Lines.Count
            ?? Math.Max(Tracks.Count, (isColumns ? style.GridTemplateAreas?.Columns : style.GridTemplateAreas?.Rows) ?? 0);
        IsSubgrid = inherited is not null;
        if (inherited is not null)
        {
            Inherit(inherited);
        }
    }

    /// <summary>The tracks that the template sizes. Named areas may make the explicit grid longer.</summary>
    public List<TrackSize> Tracks { get; } = [];

    public int Count { get; }

    /// <summary>A subgrid has no implicit tracks.</summary>
    public bool IsSubgrid { get; }

    /// <summary>The tracks of <c>auto-fit</c>.</summary>
    public GridSpan Collapsible { get; }

    /// <summary>
    /// The lines that a placement names, which may lie outside the explicit grid. Null leaves it to automatic placement.
    /// </summary>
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

    private int? LineOf(GridLine line, string suffix) => !line.IsDefinite ? null
        : line.Number == 0 && _linesByName.TryGetValue(line.Name + suffix, out var edges) && edges.Count > 0 ? edges.Min()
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

    private static int Repetitions(TrackList list, float room, bool roomIsMinimum, float gap)
    {
        var count = (room + gap - Total(list.Before) - Total(list.After)) / Math.Max(1, Total(list.Repeated));
        return (int)Math.Clamp(roomIsMinimum ? MathF.Ceiling(count) : MathF.Floor(count + 1e-4f), 1, TrackList.MaxTracks);

        float Total(TrackEntry[] entries) => entries.Where(entry => entry.LineName is null)
            .Sum(entry => Math.Max(entry.Size.Max.Of(room), entry.Size.Min.Of(room)) + gap);
    }

    // A subgrid's list only names lines: it sizes nothing, and names past its last line are dropped.
    private void Inherit(InheritedTracks inherited)
    {
        Tracks.Clear();
        foreach (var (name, lines) in inherited.Parent._linesByName)
        {
            lines.ForEach(line => Name(name, line - inherited.Lines.Start));
        }

        foreach (var lines in _linesByName.Values)
        {
            lines.RemoveAll(line => line < 0 || line > Count);
        }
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

    private void Name(string name, int line) =>
        (_linesByName.TryGetValue(name, out var lines) ? lines : _linesByName[name] = []).Add(line);
}
