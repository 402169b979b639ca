using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style;

/// <summary>
/// The computed value of every supported property. Field initialisers are the initial values. Only the cascade writes to a style;
/// afterwards many elements share it.
/// </summary>
internal sealed partial class ComputedStyle
{
    public Display Display;
    public Position Position;
    public FloatSide Float;
    public Clear Clear;
    public Visibility Visibility;
    public Overflow OverflowX;
    public Overflow OverflowY;
    public Containment Contain;
    public ContentVisibility ContentVisibility;
    public ContainerType ContainerType;
    public string[] ContainerNames = [];
    public bool HasAppearance;

    /// <summary>The element's own <c>zoom</c>.</summary>
    public float ZoomFactor = 1;

    /// <summary>The product of its own zoom and its ancestors'. Computed lengths are already multiplied by it.</summary>
    public float Zoom = 1;

    /// <summary>The size of the contents under size containment.</summary>
    public float ContainedWidth;
    public float ContainedHeight;

    public BoxSizing BoxSizing;
    public Length Width = Length.Auto;
    public Length Height = Length.Auto;
    public Length MinWidth = Length.Auto;
    public Length MinHeight = Length.Auto;
    public Length MaxWidth = Length.None;
    public Length MaxHeight = Length.None;
    public AspectRatio AspectRatio = new(null, PrefersNatural: true);
    public Sides<Length> Margin;
    public Sides<Length> Padding;
    public Sides<Length> Inset = new(Length.Auto);
    public Sides<BorderStyle> BorderStyle;
    public Sides<float> BorderWidth = new(3);

    public FlexDirection FlexDirection;
    public FlexWrap FlexWrap;
    public float FlexGrow;
    public float FlexShrink = 1;
    public Length FlexBasis = Length.Auto;
    public int Order;
    public bool BoxOrientIsVertical;

    /// <summary>What the items of a <c>-webkit-box</c> go by, in place of the flex properties.</summary>
    public (Alignment Pack, Alignment Align, float Flex) LegacyBox;
    public bool IsLegacyBox;

    public Alignment JustifyContent = new(AlignKeyword.Normal);
    public Alignment AlignContent = new(AlignKeyword.Normal);
    public Alignment JustifyItems = new(AlignKeyword.Normal);
    public Alignment AlignItems = new(AlignKeyword.Normal);
    public Alignment JustifySelf;
    public Alignment AlignSelf;

    /// <summary>Auto stands for <c>normal</c>.</summary>
    public Length RowGap = Length.Auto;
    public Length ColumnGap = Length.Auto;

    public TrackList GridTemplateColumns = TrackList.None;
    public TrackList GridTemplateRows = TrackList.None;
    public GridAreas? GridTemplateAreas;
    public TrackSize[] GridAutoColumns = [TrackSize.Auto];
    public TrackSize[] GridAutoRows = [TrackSize.Auto];
    public GridAutoFlow GridAutoFlow;
    public Sides<GridLine> GridLines;

    public int? ColumnCount;
    public Length ColumnWidth = Length.Auto;
    public bool ColumnsFillInTurn;
    public bool SpansColumns;
    public bool AvoidsBreakInside;
    public float ColumnRuleWidth = 3;
    public BorderStyle ColumnRuleStyle;
    public CssColor ColumnRuleColor = CssColor.Current;

    public TableLayoutMode TableLayout;
    public BorderCollapse BorderCollapse;
    public (float X, float Y) BorderSpacing;
    public CaptionSide CaptionSide;
    public EmptyCells EmptyCells;

    public ListStyleType ListStyleType = new("disc");
    public ListStylePosition ListStylePosition;
    public CssImage? ListStyleImage;

    /// <summary>Null is <c>normal</c>, and empty is <c>none</c>.</summary>
    public ContentItem[]? Content;

    /// <summary>Opening and closing marks by depth. Null follows the language.</summary>
    public string[]? Quotes;
    public CounterChange[] CounterReset = [];
    public CounterChange[] CounterIncrement = [];
    public CounterChange[] CounterSet = [];

    public string[] AnimationNames = [];

    /// <summary>The fill mode keeps the last frame in force after the end.</summary>
    public bool AnimationsPersist;

    public CustomProperties? Variables;

    /// <summary>The display was inline-level before positioning made it a block, which decides the static position.</summary>
    public bool WasInline;

    /// <summary>It would float, were it not a flex or grid item.</summary>
    public bool WasFloating;

    /// <summary>Children are flex or grid items. It passes through <c>display: contents</c>.</summary>
    public bool BlockifiesChildren;

    /// <summary>The page gave a background or border, so a button or field does not look native.</summary>
    public bool HasAuthorChrome;

    /// <summary>The page set a margin, so quirks mode does not drop it as it does the default ones.</summary>
    public bool HasAuthorMargins;

    public static ComputedStyle Initial { get; } = new();

    public bool IsPositioned => Position != Position.Static;

    public bool IsAbsolute => Position is Position.Absolute or Position.Fixed;

    public bool IsFloating => Float != FloatSide.None;

    public bool IsInlineLevel =>
        Display is Display.Inline or Display.InlineBlock or Display.InlineFlex or Display.InlineGrid or Display.InlineTable;

    public bool IsScrollContainer => OverflowX is Overflow.Hidden or Overflow.Scroll or Overflow.Auto;

    public bool IsMulticolumn => ColumnCount is not null || !ColumnWidth.IsAuto;

    /// <summary>For the body: whether its background, overflow and direction may become the page's. Containment keeps them in.</summary>
    public bool HandsOnTo(ComputedStyle root) => (Contain | root.Contain) == Containment.None;

    public ComputedStyle Clone() => (ComputedStyle)MemberwiseClone();
}
