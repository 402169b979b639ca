using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>
/// <c>:has()</c>. It is matched from left to right, and elements remember what follows from them, so that no search is made twice.
/// </summary>
/// <param name="relatives">Each begins with an empty compound that stands for the element being tested.</param>
internal sealed class HasSelector(Selector[] relatives)
{
    private readonly Step[] _firstSteps = Array.ConvertAll(relatives, FirstStep);

    public bool Matches(StyledElement element)
    {
        foreach (var step in _firstSteps)
        {
            if (step.CanBeTakenFrom(element))
            {
                return true;
            }
        }

        return false;
    }

    private static Step FirstStep(Selector selector)
    {
        Step? step = null;
        for (var compound = selector; compound.Left is not null; compound = compound.Left)
        {
            step = new Step(compound, step);
        }

        return step!;
    }

    /// <summary>A combinator and the compound after it.</summary>
    private sealed class Step(Selector compound, Step? next)
    {
        public bool CanBeTakenFrom(StyledElement element) => compound.Combinator switch
        {
            Combinator.NextSibling => element.Next is { } sibling && Accepts(sibling),
            Combinator.LaterSibling => element.Parent?.Remember(this, LastAcceptedChild) > element.Index,
            _ => element.Remember(this, static (root, step) => step.AcceptsAnyBelow(root)),
        };

        private static int LastAcceptedChild(StyledElement parent, Step step) =>
            parent.Descendants(1).LastOrDefault(step.Accepts)?.Index ?? -1;

        private bool AcceptsAnyBelow(StyledElement root) =>
            root.Descendants(compound.Combinator == Combinator.Child ? 1 : int.MaxValue).Any(Accepts);

        private bool Accepts(StyledElement element) => compound.MatchesCompound(element) && next?.CanBeTakenFrom(element) != false;
    }
}
