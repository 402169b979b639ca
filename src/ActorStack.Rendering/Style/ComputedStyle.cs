using ActorStack.Rendering.Fonts;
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
    public Visibility Visibility;
    public Overflow OverflowX;
    public Overflow OverflowY;
    public Sides<BorderStyle> BorderStyle;
    public Direction Direction;
    public WritingMode WritingMode;

    public FontFamily[] FontFamilies = [];
    public float FontSize = 16;
    public float FontWeight = 400;
    public FontSlant FontSlant;
    public float FontStretch = 100;
    public FontStyle Font => new(FontSize, (int)FontWeight, FontSlant != FontSlant.Normal, FontStretch);

    public bool IsPositioned => Position != Position.Static;

    public bool IsAbsolute => Position is Position.Absolute or Position.Fixed;

    public bool IsFloating => Float != FloatSide.None;
}
