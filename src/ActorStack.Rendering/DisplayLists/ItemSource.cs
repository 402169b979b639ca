using AngleSharp.Dom;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>The box that a display item comes from, reduced to what sorting, merging and hit testing ask of it.</summary>
/// <param name="Element">The box's element or, for an anonymous box or a pseudo-element, the nearest one around it.</param>
/// <param name="Order">The box's place in tree order.</param>
/// <param name="ZIndex">Zero for <c>auto</c>.</param>
internal sealed record ItemSource(IElement? Element, int Order, int ZIndex = 0)
{
    /// <summary>The box whose overflow clip is the next to apply: the parent, or the containing block of an absolute box.</summary>
    public ItemSource? Container { get; init; }

    /// <summary>What the parts of one inline box have in common.</summary>
    public object? Identity { get; init; }

    public bool IsSameBoxAs(ItemSource? other) => ReferenceEquals(this, other) || (Identity is not null && Identity == other?.Identity);

    public bool IsContainedBy(ItemSource ancestor)
    {
        var container = Container;
        while (container is not null && container.Order > ancestor.Order)
        {
            container = container.Container;
        }

        return container?.Order == ancestor.Order;
    }
}
