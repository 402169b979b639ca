namespace ActorStack.Rendering.Style.Values;

/// <summary>Maps the sides of a line of text, as its reader would name them, to the sides of the page.</summary>
internal static class WritingModes
{
    /// <summary>Top is where blocks start, and left is where left-to-right text starts.</summary>
    public static Side ToPhysical(WritingMode mode, Side side) => mode switch
    {
        WritingMode.HorizontalTb => side,
        WritingMode.VerticalLr => (Side)(3 - (int)side),
        WritingMode.SidewaysLr => (Side)(((int)side + 3) % 4),
        _ => (Side)(((int)side + 1) % 4),
    };

    /// <summary>Top is block-start, and left is inline-start.</summary>
    public static Side FlowSide(ComputedStyle style, Side side) =>
        ToPhysical(style.WritingMode, style.IsRtl && side is Side.Left or Side.Right ? Opposite(side) : side);

    public static Side Opposite(Side side) => (Side)((int)side ^ 2);
}
