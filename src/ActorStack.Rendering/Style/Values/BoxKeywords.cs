namespace ActorStack.Rendering.Style.Values;

// A member is named after its CSS keyword (InlineBlock is inline-block): the parser derives its tables from these names.

internal enum Display : byte
{
    Inline, Block, ListItem, InlineBlock, FlowRoot, Flex, InlineFlex, Grid, InlineGrid, Table, InlineTable, TableRowGroup,
    TableHeaderGroup, TableFooterGroup, TableRow, TableCell, TableColumnGroup,
    TableColumn, TableCaption, Contents, None, WebkitBox, WebkitInlineBox,
}

internal enum Position : byte { Static, Relative, Absolute, Fixed, Sticky }

internal enum FloatSide : byte { None, Left, Right, InlineStart, InlineEnd }

internal enum Clear : byte { None, Left, Right, Both, InlineStart, InlineEnd }

internal enum BoxSizing : byte { ContentBox, BorderBox }

internal enum Overflow : byte { Visible, Hidden, Clip, Scroll, Auto }

internal enum Visibility : byte { Visible, Hidden, Collapse }

internal enum FlexDirection : byte { Row, RowReverse, Column, ColumnReverse }

internal enum FlexWrap : byte { Nowrap, Wrap, WrapReverse }

internal enum AlignKeyword : byte
{
    Auto, Normal, Stretch, Start, End, FlexStart, FlexEnd, SelfStart, SelfEnd, Center, Left, Right, Baseline, LastBaseline,
    SpaceBetween, SpaceAround, SpaceEvenly,
}

internal enum TableLayoutMode : byte { Auto, Fixed }

internal enum BorderCollapse : byte { Separate, Collapse }

internal enum CaptionSide : byte { Top, Bottom }

internal enum EmptyCells : byte { Show, Hide }

internal enum ListStylePosition : byte { Outside, Inside }

internal enum ContainerType : byte { Normal, InlineSize, Size }

internal enum ContentVisibility : byte { Visible, Auto, Hidden }
