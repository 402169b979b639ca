namespace ActorStack.Rendering.DisplayLists;

/// <summary>The layers of a stacking context, which are filled in tree order. https://www.w3.org/TR/CSS22/zindex.html</summary>
/// <param name="positioned">The enclosing context's list, for a box that is only painted as if it were a context.</param>
/// <param name="outlines">Likewise.</param>
internal sealed class DisplayListSet(DisplayList? positioned = null, DisplayList? outlines = null)
{
    /// <summary>The shadows, background and border of the context's own box.</summary>
    public DisplayList Own { get; } = new();

    public DisplayList BlockBackgrounds { get; } = new();

    public DisplayList Floats { get; } = new();

    public DisplayList Content { get; } = new();

    public DisplayList Outlines { get; } = outlines ?? new();

    public DisplayList Positioned { get; } = positioned ?? new();

    /// <summary>Empties the layers that this set owns into one list, in painting order.</summary>
    public DisplayList Flatten()
    {
        var list = new DisplayList();
        list.AppendToTop(Own);
        if (positioned is null)
        {
            Positioned.SortByZOrder();
            while (Positioned.Bottom?.Source!.ZIndex < 0)
            {
                list.AppendToTop(Positioned.RemoveBottom()!);
            }
        }

        list.AppendToTop(BlockBackgrounds);
        list.AppendToTop(Floats);
        list.AppendToTop(Content);
        if (outlines is null)
        {
            Outlines.SortByContentOrder();
            list.AppendToTop(Outlines);
        }

        if (positioned is null)
        {
            list.AppendToTop(Positioned);
        }

        return list;
    }
}
