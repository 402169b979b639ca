using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary><c>:has()</c>. Each relative selector begins with a compound that only the anchor matches.</summary>
internal sealed class HasSelector(Selector[] relatives)
{
    public bool Matches(StyledElement element, StyledElement? anchor) =>
        element.Remember(relatives, static (subject, list) => Array.Exists(list, selector => Finds(selector, subject)));

    private static bool Finds(Selector selector, StyledElement anchor)
    {
        // The combinators bound how deep, and how far along the siblings, a match can lie.
        var (depth, reach) = (0L, 0L);
        for (var part = selector; part.Left is not null; part = part.Left)
        {
            var distance = part.Combinator is Combinator.Child or Combinator.NextSibling ? 1 : int.MaxValue;
            (depth, reach) = part.Combinator <= Combinator.Child ? (depth + distance, 0) : (depth, reach + distance);
        }

        if (reach == 0)
        {
            return FindsBelow(anchor);
        }

        for (var sibling = anchor.Next; sibling is not null && reach-- > 0; sibling = sibling.Next)
        {
            if (selector.Matches(sibling, anchor) || FindsBelow(sibling))
            {
                return true;
            }
        }

        return false;

        bool FindsBelow(StyledElement root) => root.Descendants(depth).Any(element => selector.Matches(element, anchor));
    }
}
