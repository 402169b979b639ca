using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Blocks;

/// <summary>Adjoining margins, which collapse to the largest positive one plus the most negative one.</summary>
internal readonly record struct MarginStrut(float Positive, float Negative)
{
    public float Sum => Positive + Negative;

    public MarginStrut With(float margin) => new(Math.Max(Positive, margin), Math.Min(Negative, margin));
}

/// <summary>A block or float in a flow, in the coordinates of the formatting context.</summary>
internal sealed class FlowBox(BoxFragment fragment, FlowBox? parent)
{
    public BoxFragment Fragment => fragment;

    public FlowBox? Parent => parent;

    /// <summary>Of the border box.</summary>
    public float Left { get; init; }

    /// <summary>Of the border box. Null while margins that come later may still push it down.</summary>
    public float? Top { get; set; }

    /// <summary>The left and right edges of the content box.</summary>
    public Band Content { get; init; }

    /// <summary>The bottom of the floats that the block clears.</summary>
    public float ClearTo { get; set; } = float.NegativeInfinity;

    /// <summary>
    /// The floats to clear would have been carried along by the block's margin, so it gets clearance whatever that margin is.
    /// </summary>
    public bool MustClear { get; set; }

    /// <summary>The margins that came before its own.</summary>
    public MarginStrut StrutBefore { get; set; }

    public bool IsFloat { get; init; }
}

/// <summary>
/// The running state of a block formatting context. Margins gather in a strut, and the blocks and floats whose position hangs on them
/// wait,
/// until a line, border or independent box commits the strut. So nothing is ever laid out twice to collapse a margin.
/// </summary>
internal sealed class Flow
{
    private List<FlowBox> _waiting = [];

    public FloatContext Floats { get; } = new();

    /// <summary>The last committed edge.</summary>
    public float Y { get; set; }

    public MarginStrut Strut { get; set; }

    /// <summary>The strut began at an empty block with clearance, so it does not collapse through the parent's bottom.</summary>
    public bool StrutFollowsClearance { get; set; }

    /// <summary>The strut is at the top of the body or of a cell.</summary>
    public bool DropsQuirkyMargins { get; set; }

    /// <summary>Lines left before <c>line-clamp</c> cuts the text, and where the last allowed line ended.</summary>
    public (int? LinesLeft, float? End) Clamp { get; set; }

    public bool HasWaitingFloats => _waiting.Exists(box => box.IsFloat);

    /// <summary>Starts a block, whose top margin joins the strut.</summary>
    public void Open(FlowBox block, float margin, Clear clear)
    {
        if (clear != Clear.None)
        {
            block.MustClear = _waiting.Exists(box => box.IsFloat && (clear == Clear.Both || (Clear)box.Fragment.Style.Float == clear));
            if (block.MustClear)
            {
                Commit();
            }

            block.ClearTo = Floats.Bottom(clear);
        }

        block.StrutBefore = Strut;
        Strut = Strut.With(margin);
        _waiting.Add(block);
    }

    public void AddFloat(BoxFragment fragment, FlowBox container)
    {
        if (container.Top is null)
        {
            _waiting.Add(new(fragment, container) { IsFloat = true });
        }
        else
        {
            PlaceFloat(fragment, container, Y + Strut.Sum);
        }
    }

    public void PlaceFloat(BoxFragment fragment, FlowBox container, float top)
    {
        var corner = Floats.Place(
            new(fragment.OuterWidth, fragment.OuterHeight), fragment.Style.Float, fragment.Style.Clear, top, container.Content);
        (fragment.X, fragment.Y) =
            (corner.X + fragment.Margin.Left - container.Left, corner.Y + fragment.Margin.Top - container.Top!.Value);
    }

    /// <summary>Ends the strut, and places all that waited for it.</summary>
    public void Commit() => (Y, Strut, StrutFollowsClearance, DropsQuirkyMargins) = (Settle(), default, false, false);

    /// <summary>Ends a block that margins collapse through.</summary>
    public void CloseEmpty(FlowBox block, float topMargin)
    {
        if (NeedsClearance(block, Y + Strut.Sum))
        {
            Commit();
            (Y, Strut, StrutFollowsClearance) = (Y - topMargin, default(MarginStrut).With(topMargin), true);
            return;
        }

        block.ClearTo = float.NegativeInfinity;
        if (block.Parent!.Top is not null)
        {
            Settle();
        }
    }

    /// <summary>Returns an action that undoes whatever is committed from now on.</summary>
    public Action Save()
    {
        var (waiting, floats, y, strut) = (_waiting.ToList(), Floats.Count, Y, Strut);
        return () =>
        {
            (_waiting, Y, Strut) = (waiting, y, strut);
            Floats.Truncate(floats);
        };
    }

    private static bool NeedsClearance(FlowBox block, float top) => block.MustClear || block.ClearTo > top;

    // Clearance parts a block's margins from those before it, so whatever waits ahead of it settles without them.
    private float Settle()
    {
        var (top, settled) = (Y + Strut.Sum, 0);
        for (var i = 0; i < _waiting.Count; i++)
        {
            if (NeedsClearance(_waiting[i], top))
            {
                SettleUpTo(i, settled == 0 && !_waiting[0].MustClear && _waiting[0].ClearTo < top ? Y + _waiting[i].StrutBefore.Sum : top);
                top = _waiting[i].ClearTo;
            }
        }

        SettleUpTo(_waiting.Count, top);
        _waiting.Clear();
        return top;

        void SettleUpTo(int end, float at)
        {
            for (; settled < end; settled++)
            {
                var box = _waiting[settled];
                if (box.IsFloat)
                {
                    PlaceFloat(box.Fragment, box.Parent!, at);
                }
                else
                {
                    (box.Top, box.Fragment.Y) = (at, at - box.Parent!.Top!.Value);
                }
            }
        }
    }
}
