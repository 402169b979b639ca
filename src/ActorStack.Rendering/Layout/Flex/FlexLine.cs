using ActorStack.Rendering.Layout.Sizing;

namespace ActorStack.Rendering.Layout.Flex;

/// <summary>One line of flex items.</summary>
internal sealed class FlexLine(List<FlexItem> items)
{
    public List<FlexItem> Items => items;

    public float Cross { get; set; }

    public BaselineGroups Baselines => field ??= new();

    public float OuterMain(float gap) => items.Sum(item => item.Target + item.MainMargins) + (gap * (items.Count - 1));

    // https://drafts.csswg.org/css-flexbox/#resolve-flexible-lengths
    public void ResolveLengths(float room)
    {
        var grows = OuterMain(0) < room;
        items.ForEach(
            item => item.IsFrozen = Factor(item) == 0 || (grows ? item.Base > item.Hypothetical : item.Base < item.Hypothetical));
        var initialFree = Free();
        while (items.FindAll(item => !item.IsFrozen) is { Count: > 0 } flexible)
        {
            flexible[0].Box.Context.Check();
            var (factors, weights, free) = (flexible.Sum(Factor), flexible.Sum(Weight), Free());
            free = factors < 1 && Math.Abs(initialFree * factors) < Math.Abs(free) ? initialFree * factors : free;
            var violation = flexible.Sum(item => Units.Clamp(Wanted(item), item.Min, item.Max) - Wanted(item));
            foreach (var item in flexible)
            {
                var wanted = Wanted(item);
                item.Target = Units.Clamp(wanted, item.Min, item.Max);
                item.IsFrozen = Math.Abs(violation) < Units.Epsilon / 2 || !float.IsFinite(violation)
                    || Math.Sign(item.Target - wanted) == Math.Sign(violation);
            }

            float Wanted(FlexItem item) => item.Base + (weights > 0 ? Units.Snap((float)(free * Weight(item) / weights)) : 0);
        }

        float Factor(FlexItem item) => grows ? item.Box.Style.FlexGrow : item.Box.Style.FlexShrink;

        double Weight(FlexItem item) => (double)Factor(item) * (grows ? 1 : item.Base - item.Frame);

        float Free() => room - items.Sum(item => (item.IsFrozen ? item.Target : item.Base) + item.MainMargins);
    }

    public void MeasureCross()
    {
        foreach (var item in items)
        {
            var size = item.OuterCross;
            if (item.Baseline is { } baseline)
            {
                Baselines.Add(0, baseline);
                size = Baselines.GroupOf(0, baseline).Ascent + Baselines.GroupOf(0, baseline).Descent;
            }

            Cross = Math.Max(Cross, size);
        }
    }
}
