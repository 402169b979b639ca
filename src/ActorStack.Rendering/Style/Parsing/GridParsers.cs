using System.Text.RegularExpressions;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>The <c>grid-template</c> and <c>grid</c> shorthands.</summary>
internal sealed record GridShorthand(TrackList Rows, TrackList Columns, GridAreas? Areas = null)
{
    public GridAutoFlow Flow { get; init; }

    public TrackSize[] AutoTracks { get; init; } = [TrackSize.Auto];
}

/// <summary>Track lists, named areas and placements.</summary>
internal static partial class GridParsers
{
    public static TrackList TrackList(this ValueReader reader)
    {
        if (reader.Accept("none"))
        {
            return Values.TrackList.None;
        }

        var isSubgrid = reader.Accept("subgrid");
        var before = Entries(reader, isSubgrid);
        if (!reader.Current.IsFunction("repeat"))
        {
            reader.Require(isSubgrid || before.Any(entry => entry.LineName is null));
            return new(before, [], []) { IsSubgrid = isSubgrid };
        }

        var (fits, repeated) = reader.Inside(r => (r.Flag("auto-fit", "auto-fill"), r.Accept(',') ? Entries(r, isSubgrid) : []));
        var list = new TrackList(before, repeated, Entries(reader, isSubgrid), fits) { IsSubgrid = isSubgrid };
        reader.Require(repeated.Any(entry => entry.LineName is null));
        reader.Require(before.Concat(repeated).Concat(list.After).All(entry => entry.Size.Min.IsNumeric || entry.Size.Max.IsNumeric));
        return list;
    }

    public static TrackSize TrackSize(this ValueReader reader)
    {
        if (reader.Current.IsFunction("minmax"))
        {
            return reader.Inside(r => Breadth(r) is { Flex: null } least && r.Accept(',')
                ? Breadth(r) with { Min = least.Min }
                : r.Fail<TrackSize>());
        }

        return reader.Current.IsFunction("fit-content")
            ? new(Length.Auto, reader.Inside(NumericValues.NonNegativeLength), IsFitContent: true)
            : Breadth(reader);
    }

    public static GridAreas? Areas(this ValueReader reader) =>
        reader.Accept("none") ? null : AreasFrom(reader.OneOrMore(r => r.Expect(TokenType.String).Text), reader);

    public static GridAutoFlow AutoFlow(this ValueReader reader)
    {
        var dense = reader.Accept("dense");
        return new(!(dense && reader.AtEnd) && reader.Flag("column", "row"), dense || reader.Accept("dense"));
    }

    public static GridLine GridLine(this ValueReader reader)
    {
        var line = default(GridLine);
        if (reader.Accept("auto"))
        {
            return line;
        }

        do
        {
            line = !line.IsSpan && reader.Accept("span") ? line with { IsSpan = true }
                : line.Number == 0 && reader.Try(NumericValues.Integer, out var number) && (number != 0 || reader.Fail(false))
                    ? line with { Number = Math.Clamp(number, -Values.TrackList.MaxTracks, Values.TrackList.MaxTracks) }
                : line with { Name = line.Name is null && reader.Current.Name != "auto" ? reader.CustomName() : reader.Fail("") };
        }
        while (!reader.AtEnd && !reader.Current.Is('/'));
        reader.Require(!line.IsSpan || line.Number > 0 || (line.Number == 0 && line.Name is not null));
        return line;
    }

    /// <summary>Lines between slashes. One that is left out repeats the name of the line across from it.</summary>
    public static GridLine[] GridLines(this ValueReader reader, int count)
    {
        var lines = new GridLine[count];
        for (var i = 0; i < count; i++)
        {
            lines[i] = i == 0 || reader.Accept('/') ? reader.GridLine()
                : lines[Math.Max(0, i - 2)] is { Number: 0, IsSpan: false } named ? named : default;
        }

        return lines;
    }

    public static GridShorthand Template(this ValueReader reader)
    {
        if (reader.Tokens is [{ Keyword: "none" }] && reader.Accept("none"))
        {
            return new(Values.TrackList.None, Values.TrackList.None);
        }

        if (!reader.Tokens.Any(token => token.Type == TokenType.String))
        {
            return new(reader.TrackList(), Slash(reader).TrackList());
        }

        var (rows, entries) = (new List<string>(), new List<TrackEntry>());
        while (!reader.AtEnd && !reader.Current.Is('/'))
        {
            entries.AddRange(Names(reader));
            rows.Add(reader.Expect(TokenType.String).Text);
            entries.AddRange([new(reader.Optional(TrackSize, Values.TrackSize.Auto)), .. Names(reader)]);
        }

        return new(
            new([.. entries], [], []), reader.Accept('/') ? reader.TrackList() : Values.TrackList.None, AreasFrom([.. rows], reader));
    }

    public static GridShorthand Grid(this ValueReader reader)
    {
        if (reader.Try(Flow, out var byRow))
        {
            return byRow with { Columns = Slash(reader).TrackList() };
        }

        return reader.Try(r => (Rows: r.TrackList(), Columns: Flow(Slash(r))), out var byColumn)
            ? byColumn.Columns with { Rows = byColumn.Rows, Flow = byColumn.Columns.Flow with { ByColumn = true } }
            : reader.Template();

        static GridShorthand Flow(ValueReader r)
        {
            var dense = r.Accept("dense");
            r.Require(r.Accept("auto-flow"));
            return new(Values.TrackList.None, Values.TrackList.None)
            {
                Flow = new(ByColumn: false, dense || r.Accept("dense")),
                AutoTracks = r.Optional(tracks => tracks.OneOrMore(TrackSize), [Values.TrackSize.Auto]),
            };
        }
    }

    private static ValueReader Slash(ValueReader reader)
    {
        reader.Require(reader.Accept('/'));
        return reader;
    }

    private static TrackSize Breadth(ValueReader reader)
    {
        if (reader.Current is { Type: TokenType.Dimension, Name: "fr", Number: >= 0 })
        {
            return new(Length.Auto, Length.Auto, Math.Min(reader.Next().Number, NumericValues.Largest));
        }

        var size = reader.Size();
        reader.Require(size.Kind is not (LengthKind.FitContent or LengthKind.Stretch));
        return new(size, size);
    }

    private static TrackEntry[] Names(ValueReader reader) => reader.Current.Type == TokenType.Brackets
        ? Array.ConvertAll(reader.Next().Children, name => new TrackEntry(default, name.Text))
        : [];

    private static TrackEntry[] Entries(ValueReader reader, bool isSubgrid)
    {
        var entries = new List<TrackEntry>();
        while (reader.Try(Entry, out var next))
        {
            entries.AddRange(next.Take(Values.TrackList.MaxTracks - entries.Count));
        }

        return [.. entries];

        IEnumerable<TrackEntry> Entry(ValueReader r) =>
            r.Current.Type == TokenType.Brackets ? [.. Names(r), .. isSubgrid ? new TrackEntry[1] : []]
            : r.Current.IsFunction("repeat") ? r.Inside(Repeat) : [new(r.TrackSize())];

        IEnumerable<TrackEntry> Repeat(ValueReader r)
        {
            var count = Math.Min(r.PositiveInteger(), Values.TrackList.MaxTracks);
            return Enumerable.Repeat(r.Accept(',') ? Entries(r, isSubgrid) : r.Fail<TrackEntry[]>([]), count).SelectMany(part => part);
        }
    }

    private static GridAreas? AreasFrom(string[] rows, ValueReader reader)
    {
        var cells = Array.ConvertAll(rows, row => Cell().Matches(row).Select(match => match.Value).ToArray());
        if (cells is [] or [[], ..] || cells.Any(row => row.Length != cells[0].Length))
        {
            return reader.Fail<GridAreas>();
        }

        var areas = new List<NamedArea>();
        var named = cells.SelectMany((row, y) => row.Select((name, x) => (Name: name, X: x, Y: y))).Where(cell => cell.Name[0] != '.');
        foreach (var group in named.GroupBy(cell => cell.Name))
        {
            var area =
                new NamedArea(group.Key, group.Min(c => c.Y), group.Max(c => c.Y) + 1, group.Min(c => c.X), group.Max(c => c.X) + 1);
            reader.Require(group.Count() == (area.RowEnd - area.RowStart) * (area.ColumnEnd - area.ColumnStart));
            areas.Add(area);
        }

        return new(rows.Length, cells[0].Length, [.. areas]);
    }

    [GeneratedRegex(@"\.+|[^.\s]+")]
    private static partial Regex Cell();
}
