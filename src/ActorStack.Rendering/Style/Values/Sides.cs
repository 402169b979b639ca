namespace ActorStack.Rendering.Style.Values;

internal enum Side : byte { Top, Right, Bottom, Left }

/// <summary>One value for each side of a box.</summary>
internal record struct Sides<T>(T Top, T Right, T Bottom, T Left)
{
    public T Top = Top;
    public T Right = Right;
    public T Bottom = Bottom;
    public T Left = Left;

    public Sides(T all)
        : this(all, all, all, all)
    {
    }

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public ref T this[Side side] =>
        ref side == Side.Top ? ref Top : ref side == Side.Right ? ref Right : ref side == Side.Bottom ? ref Bottom : ref Left;
}
