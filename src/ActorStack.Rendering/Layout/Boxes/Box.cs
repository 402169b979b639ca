using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Layout.Inlines;
using ActorStack.Rendering.Layout.Sizing;
using ActorStack.Rendering.Layout.Tables;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Layout.Boxes;

internal enum BoxKind : byte
{
    /// <summary>A block container: its children are all block-level, or all inline-level.</summary>
    Block,
    Flex,
    Grid,
    Table,

    /// <summary>A row, column or group of them.</summary>
    TablePart,
    Replaced,

    /// <summary>Stands in its parent's writing mode for its only child, the same box in its own.</summary>
    Turned,
    Inline,
    Text,
    LineBreak,
}

/// <summary>A node of the box tree, with what layout remembers about it.</summary>
internal sealed class Box(BoxKind kind, ComputedStyle style, LayoutContext context)
{
    public BoxKind Kind { get; } = kind;

    /// <summary>In vertical writing, a copy turned so that width runs along the lines: see <see cref="WritingFrames"/>.</summary>
    public ComputedStyle Style { get; set; } = style;

    public ComputedStyle PhysicalStyle { get; } = style;

    public LayoutContext Context { get; } = context;

    public StyledElement? Source { get; init; }

    public IElement? Element => Source?.Element;

    public Box? Parent { get; set; }

    public string Language => Source?.Language ?? Parent?.Language ?? "";

    public List<Box> Children { get; set; } = kind is BoxKind.Text ? NoChildren : [];

    public string Text { get; init; } = "";

    public bool IsAnonymous { get; init; }

    /// <summary>A list marker inside its item, which is not part of the first letter.</summary>
    public bool IsMarker { get; init; }

    public bool HasInlineChildren { get; set; }

    /// <summary>Whether this piece of an inline box that blocks split has the box's starting edge, and its ending one.</summary>
    public (bool Start, bool End) OwnEdges { get; init; } = (true, true);

    /// <summary>The list marker, when it hangs outside.</summary>
    public Box? Marker { get; set; }

    /// <summary>The legend that sits in a fieldset's border.</summary>
    public Box? Legend { get; set; }

    /// <summary>For replaced content, and for a form field whose size does not depend on its text.</summary>
    public NaturalSize? Natural { get; set; }

    public CssImage? Image { get; init; }

    public MarkerSymbol? Symbol { get; init; }

    public Widget Widget { get; set; }

    /// <summary>A form control or legend, whose automatic width does not fill its container.</summary>
    public bool ShrinksToFit { get; set; }

    public bool CentersContent { get; set; }

    public bool ClipsOverflow { get; set; } = kind < BoxKind.Inline && kind != BoxKind.TablePart
        && (style.OverflowX != Overflow.Visible || style.OverflowY != Overflow.Visible);

    /// <summary>For tables and cells whose borders collapse: the halves that lie inside the box.</summary>
    public Edges? CollapsedBorder { get; set; }

    /// <summary>Something inside measures itself against this box's height.</summary>
    public bool ContentNeedsHeight { get; set; }

    /// <summary>In quirks mode, the root and the body are at least as high as the viewport allows.</summary>
    public bool FillsViewport { get; set; }

    public InlineContent InlineContent => field ??= InlineContentBuilder.Build(this);

    public Box? FirstLineTwin => Context.HasFirstLineRules ? field ??= FirstLine.TwinOf(this) : null;

    public Box? FirstChildInFlow => field ??= Children.Find(child => !child.IsOutOfFlow);

    public TableGrid? Table { get; set; }

    public List<(ContentKey Key, BoxFragment Fragment)>? CachedLayouts { get; set; }

    public (float? PercentHeight, MinMax Widths)? CachedWidths { get; set; }

    public bool IsOutOfFlow => Kind != BoxKind.Text && (Style.IsAbsolute || Style.IsFloating);

    public bool IsAbsolute => Kind != BoxKind.Text && Style.IsAbsolute;

    public bool IsInlineLevel => Kind >= BoxKind.Inline || Style.IsInlineLevel;

    public bool IsBlockInFlow => !IsInlineLevel && !IsOutOfFlow;

    public bool IsScrollContainer => ClipsOverflow && Style.IsScrollContainer && Kind != BoxKind.Table;

    public bool IsWhiteSpace => Kind == BoxKind.Text && !Text.AsSpan().ContainsAnyExcept(" \t\n\r\f");

    /// <summary>A plain block, which shares floats and collapses margins with its surroundings.</summary>
    public bool JoinsParentFlow => Kind == BoxKind.Block && Style.Display is Display.Block or Display.ListItem && !IsScrollContainer
        && !ShrinksToFit && Source is not ({ Tag: "fieldset" } or { Parent: null }) && !Style.IsMulticolumn && !Style.SpansColumns
        && (Style.Contain & (Containment.Layout | Containment.Paint | Containment.BlockSize)) == 0
        && Style.ContainerType == ContainerType.Normal
        && Style.AlignContent.Keyword == AlignKeyword.Normal;

    private static List<Box> NoChildren { get; } = [];
}
