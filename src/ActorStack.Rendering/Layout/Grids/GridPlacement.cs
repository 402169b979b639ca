using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Grids;

/// <summary>
/// Gives each item its area: https://drafts.csswg.org/css-grid/#auto-placement-algo. The major axis is the one that grows.
/// </summary>
internal sealed class GridPlacement
{
    /// <summary>Bounds the memory that huge spans take. Items past it are still placed, but may overlap.</summary>
    private const int MaxTaken = 2_000_000;

    // For each major track, the minor spans that are taken, and where the last of them ends.
    private readonly Dictionary<int, (List<GridSpan> Spans, int End)> _taken = [];
    private readonly LayoutContext _context;
    private readonly bool _isDense;
    private int _takenCount;

    public GridPlacement(Box container, ExplicitGrid columns, ExplicitGrid rows)
    {
        (_context, _isDense) = (container.Context, container.Style.GridAutoFlow.Dense);
        var byColumn = container.Style.GridAutoFlow.ByColumn;
        var requests = container.Children.Where(child => !child.IsAbsolute).Select(child =>
        {
            var lines = child.Style.GridLines;
            var column = new Request(columns, lines.Left, EndOf(lines.Left, lines.Right, child.Style.GridTemplateColumns));
            var row = new Request(rows, lines.Top, EndOf(lines.Top, lines.Bottom, child.Style.GridTemplateRows));
            return (Box: child, Major: byColumn ? column : row, Minor: byColumn ? row : column);
        }).ToList();
        var (majorGrid, minorGrid) = byColumn ? (columns, rows) : (rows, columns);
        var majorStart = requests.Select(item => item.Major.Span?.Start ?? 0).Append(0).Min();
        var minorStart = requests.Select(item => item.Minor.Span?.Start ?? 0).Append(0).Min();

        requests.FindAll(item => item.Major.Span is not null && item.Minor.Span is not null).ForEach(item => Take(item.Major, item.Minor));
        PlaceWithinTracks(requests.Where(item => item.Major.Span is not null && item.Minor.Span is null), minorStart);
        var minorEnd = requests.Select(item => item.Minor.Span?.End ?? minorStart + item.Minor.Count).Append(minorGrid.Count).Max();
        PlaceFreely(requests.Where(item => item.Major.Span is null), majorStart, new(minorStart, minorEnd));

        var majorEnd = requests.Select(item => item.Major.Span!.Value.End).Append(majorGrid.Count).Max();
        var (majors, minors) = (Extent(majorGrid, majorStart, majorEnd), Extent(minorGrid, minorStart, minorEnd));
        (Columns, Rows) = byColumn ? (majors, minors) : (minors, majors);
        Items = requests.ConvertAll(item => byColumn
            ? new GridItem(item.Box, item.Major.Within(majors), item.Minor.Within(minors))
            : new GridItem(item.Box, item.Minor.Within(minors), item.Major.Within(majors)));
    }

    /// <summary>Their lines count from the first line of the implicit grid.</summary>
    public List<GridItem> Items { get; }

    /// <summary>The implicit grid, in the line numbers of the explicit one.</summary>
    public GridSpan Columns { get; }

    public GridSpan Rows { get; }

    // A subgrid that is given no span has as many tracks as it names lines for.
    private static GridLine EndOf(GridLine start, GridLine end, TrackList own) =>
        own.IsSubgrid && end == default && !start.IsSpan ? new(Math.Max(1, TrackList.CountIn(own.Before) - 1), null, IsSpan: true) : end;

    private static GridSpan Extent(ExplicitGrid grid, int start, int end) =>
        grid.IsSubgrid ? new(0, grid.Count) : new(start, Math.Min(end, 10 * TrackList.MaxTracks));

    /// <summary>Places the items that name their major tracks.</summary>
    private void PlaceWithinTracks(IEnumerable<(Box Box, Request Major, Request Minor)> items, int minorStart)
    {
        var cursors = new Dictionary<int, int>();
        foreach (var (_, major, minor) in items)
        {
            var line = major.Span!.Value.Start;
            minor.MoveTo(_isDense ? minorStart : cursors.GetValueOrDefault(line, minorStart));
            while (Obstacle(major, minor) is { } end)
            {
                minor.MoveTo(end);
            }

            cursors[line] = Take(major, minor);
        }
    }

    private void PlaceFreely(IEnumerable<(Box Box, Request Major, Request Minor)> items, int majorStart, GridSpan minors)
    {
        // Holes only shrink, so dense packing need not look for one before the place of the last item of the same shape.
        var lastOfShape = new Dictionary<(int, int, int?), (int, int)>();
        var (majorAt, minorAt) = (majorStart, minors.Start);
        foreach (var (_, major, minor) in items)
        {
            var fixedStart = minor.Span?.Start;
            var shape = (major.Count, minor.Count, fixedStart);
            (majorAt, minorAt) = _isDense ? lastOfShape.GetValueOrDefault(shape, (majorStart, minors.Start)) : (majorAt, minorAt);
            (majorAt, minorAt) = (fixedStart < minorAt && !_isDense ? majorAt + 1 : majorAt, fixedStart ?? minorAt);
            while (true)
            {
                (majorAt, minorAt) = minorAt + minor.Count > minors.End ? (majorAt + 1, minors.Start) : (majorAt, minorAt);
                major.MoveTo(majorAt);
                minor.MoveTo(minorAt);
                if (Obstacle(major, minor) is not { } end)
                {
                    break;
                }

                (majorAt, minorAt) = fixedStart is null ? (majorAt, end) : (majorAt + 1, minorAt);
            }

            Take(major, minor);
            lastOfShape[shape] = (majorAt, minorAt);
        }
    }

    // The end of a taken span that is in the way.
    private int? Obstacle(Request major, Request minor)
    {
        _context.Check();
        var (wanted, across) = (minor.Span!.Value, major.Span!.Value);
        for (var track = across.Start; track < across.End; track++)
        {
            if (_taken.TryGetValue(track, out var taken) && taken.End > wanted.Start
                && taken.Spans.FindLast(span => span.Start < wanted.End && span.End > wanted.Start) is { Count: > 0 } hit)
            {
                return hit.End;
            }
        }

        return null;
    }

    private int Take(Request major, Request minor)
    {
        for (var track = major.Span!.Value.Start; track < major.Span.Value.End && _takenCount++ < MaxTaken; track++)
        {
            var (spans, end) = _taken.TryGetValue(track, out var taken) ? taken : ([], int.MinValue);
            spans.Add(minor.Span!.Value);
            _taken[track] = (spans, Math.Max(end, minor.Span.Value.End));
        }

        return minor.Span!.Value.End;
    }

    /// <summary>What an item asks for on one axis.</summary>
    private sealed class Request(ExplicitGrid grid, GridLine start, GridLine end)
    {
        public GridSpan? Span { get; private set; } = grid.Resolve(start, end);

        public int Count => Span?.Count ?? grid.SpanOf(start, end);

        public void MoveTo(int line) => Span = new(line, line + Count);

        public GridSpan Within(GridSpan extent) =>
            new GridSpan(Math.Min(Span!.Value.Start, extent.End - 1), Math.Min(Span.Value.End, extent.End)).Shifted(-extent.Start);
    }
}
