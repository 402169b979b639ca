using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Properties;

// Flex, grid, multi-column and table containers, and their items.
internal sealed partial class PropertyTable
{
    private void DefineFlexAndAlignment()
    {
        AddKeyword("flex-direction", s => ref s.FlexDirection);
        AddKeyword("flex-wrap", s => ref s.FlexWrap);
        AddAnyOrder("flex-flow", "flex-direction", "flex-wrap");
        Add("flex-grow", s => ref s.FlexGrow, NumericValues.NonNegativeNumber);
        Add("flex-shrink", s => ref s.FlexShrink, NumericValues.NonNegativeNumber);
        Add("flex-basis", s => ref s.FlexBasis, Basis);
        AddShorthand("flex", ["flex-grow", "flex-shrink", "flex-basis"], r =>
        {
            if (r.Accept("none"))
            {
                return [0f, 0f, Length.Auto];
            }

            var basis = r.Try(NumericValues.NonNegativeNumber, out var grow) ? (Length?)null : Basis(r);
            grow = basis is null ? grow : r.Optional(NumericValues.NonNegativeNumber, 1);
            return [grow, r.Optional(NumericValues.NonNegativeNumber, 1), basis ?? r.Optional(Basis, Length.Percentage(0))];
        });
        Add("order", s => ref s.Order, NumericValues.Integer);
        Add("-webkit-box-orient", s => ref s.BoxOrientIsVertical, r => r.Flag("vertical", "horizontal"));
        Add("-webkit-box-pack", s => ref s.LegacyBox.Pack, r => r.Accept("justify") ? new(AlignKeyword.SpaceBetween) : r.SelfAlignment());
        Add("-webkit-box-align", s => ref s.LegacyBox.Align, BoxValues.SelfAlignment);
        Add("-webkit-box-flex", s => ref s.LegacyBox.Flex, NumericValues.NonNegativeNumber);

        Add("justify-content", s => ref s.JustifyContent, BoxValues.ContentAlignment);
        Add("align-content", s => ref s.AlignContent, BoxValues.ContentAlignment);
        Add("justify-items", s => ref s.JustifyItems, BoxValues.SelfAlignment);
        Add("align-items", s => ref s.AlignItems, BoxValues.SelfAlignment);
        Add("justify-self", s => ref s.JustifySelf, BoxValues.SelfAlignment);
        Add("align-self", s => ref s.AlignSelf, BoxValues.SelfAlignment);
        AddPair("place-content", "align-content", "justify-content");
        AddPair("place-items", "align-items", "justify-items");
        AddPair("place-self", "align-self", "justify-self");
        Add("row-gap", s => ref s.RowGap, Gap);
        Add("column-gap", s => ref s.ColumnGap, Gap);
        AddPair("gap", "row-gap", "column-gap");
        AddAliases("grid-", "gap", "row-gap", "column-gap");
        AddAliases("-webkit-", "flex", "flex-direction", "flex-wrap", "flex-flow", "flex-grow", "flex-shrink", "flex-basis", "order");
        AddAliases("-webkit-", "justify-content", "align-content", "align-items", "align-self");

        static Length Basis(ValueReader r) => r.Accept("content") ? new(LengthKind.Content) : r.Size();

        static Length Gap(ValueReader r) => r.Accept("normal") ? Length.Auto : r.NonNegativeLength();
    }

    private void DefineGrid()
    {
        Add("grid-template-rows", s => ref s.GridTemplateRows, GridParsers.TrackList);
        Add("grid-template-columns", s => ref s.GridTemplateColumns, GridParsers.TrackList);
        Add("grid-template-areas", s => ref s.GridTemplateAreas, GridParsers.Areas);
        Add("grid-auto-rows", s => ref s.GridAutoRows, r => r.OneOrMore(GridParsers.TrackSize));
        Add("grid-auto-columns", s => ref s.GridAutoColumns, r => r.OneOrMore(GridParsers.TrackSize));
        Add("grid-auto-flow", s => ref s.GridAutoFlow, GridParsers.AutoFlow);
        string[] template = ["grid-template-rows", "grid-template-columns", "grid-template-areas"];
        AddShorthand("grid-template", template, r => r.Template() is var grid ? [grid.Rows, grid.Columns, grid.Areas] : []);
        AddShorthand("grid", [.. template, "grid-auto-flow", "grid-auto-rows", "grid-auto-columns"], r =>
        {
            var grid = r.Grid();
            var (rows, columns) = grid.Flow.ByColumn ? (Shorthand.Omitted, (object)grid.AutoTracks) : (grid.AutoTracks, Shorthand.Omitted);
            return [grid.Rows, grid.Columns, grid.Areas, grid.Flow, rows, columns];
        });

        Add("grid-row-start", s => ref s.GridLines.Top, GridParsers.GridLine);
        Add("grid-row-end", s => ref s.GridLines.Bottom, GridParsers.GridLine);
        Add("grid-column-start", s => ref s.GridLines.Left, GridParsers.GridLine);
        Add("grid-column-end", s => ref s.GridLines.Right, GridParsers.GridLine);
        AddShorthand("grid-row", ["grid-row-start", "grid-row-end"], r => [.. r.GridLines(2)]);
        AddShorthand("grid-column", ["grid-column-start", "grid-column-end"], r => [.. r.GridLines(2)]);
        AddShorthand("grid-area", ["grid-row-start", "grid-column-start", "grid-row-end", "grid-column-end"], r => [.. r.GridLines(4)]);
    }

    private void DefineColumnsAndTables()
    {
        Add("column-count", s => ref s.ColumnCount, r => r.Accept("auto") ? null : (int?)r.PositiveInteger());
        Add("column-width", s => ref s.ColumnWidth, r => r.Accept("auto") ? Length.Auto : Length.Px(r.NonNegativePixels()));
        AddAnyOrder("columns", "column-count", "column-width");
        Add("column-fill", s => ref s.ColumnsFillInTurn, r => r.Flag("auto", "balance"));
        Add("column-span", s => ref s.SpansColumns, r => r.Flag("all", "none"));
        Add("column-rule-width", s => ref s.ColumnRuleWidth, BoxValues.LineWidth);
        Add("column-rule-style", s => ref s.ColumnRuleStyle, BoxValues.LineStyle);
        Add("column-rule-color", s => ref s.ColumnRuleColor, ColorValues.Color);
        AddAnyOrder("column-rule", "column-rule-width", "column-rule-style", "column-rule-color");
        Add("break-inside", s => ref s.AvoidsBreakInside, r => r.Accept("avoid-column") || r.Flag("avoid", "auto", "avoid-page"));
        AddAliases("page-", "break-inside");
        AddAliases("-webkit-", "columns", "column-count", "column-width", "column-gap");

        AddKeyword("table-layout", s => ref s.TableLayout);
        AddKeyword("border-collapse", s => ref s.BorderCollapse, inherited: true);
        AddKeyword("caption-side", s => ref s.CaptionSide, inherited: true);
        AddKeyword("empty-cells", s => ref s.EmptyCells, inherited: true);
        Add("border-spacing", s => ref s.BorderSpacing, r => Spacing(r) is var x ? (x, r.Optional(Spacing, x)) : default, inherited: true);
        AllowQuirks("border-spacing");

        static float Spacing(ValueReader r) => MathF.Floor(r.NonNegativePixels() + 0.01f);
    }
}
