using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

internal enum Combinator : byte { Descendant, Child, NextSibling, LaterSibling }

internal enum PseudoElement : byte
{
    None, Before, After, Marker, FirstLetter, FirstLine, Placeholder, DetailsContent,
    FileButton, SliderTrack, SliderThumb, ColorWrapper, ColorSwatch, ProgressBar, ProgressValue, Unrendered,
}

/// <summary>One condition on an element.</summary>
internal delegate bool ElementTest(StyledElement element);

/// <summary>A compound selector, linked to the rest of the complex selector on its left. Matching runs from right to left.</summary>
internal sealed class Selector
{
    /// <summary>Up to this many earlier siblings are walked. Past that, the parent remembers which of its children matches first.</summary>
    private const int MaxWalkedSiblings = 16;

    private enum Outcome { Match, TryAnother, NoSiblingWill, NothingWill }

    /// <summary>The type in lower case, if there is one.</summary>
    public string? Tag { get; set; }

    public string? Id { get; set; }

    public string[] Classes { get; set; } = [];

    /// <summary>An attribute that the element must have, as a last resort for indexing.</summary>
    public string? Attribute { get; set; }

    /// <summary>Selectors of which one must match too, from <c>:is()</c>, <c>:where()</c> or nesting. They serve as index keys.</summary>
    public Selector[]? Alternatives { get; set; }

    public ElementTest[] Tests { get; set; } = [];

    public PseudoElement PseudoElement { get; set; }

    /// <summary>It has <c>:host</c> in it, which alone matches at the top of a shadow tree.</summary>
    public bool NamesHost { get; set; }

    /// <summary>The argument of <c>::slotted()</c>. The rest of the selector then matches the slot.</summary>
    public Selector[]? Slotted { get; set; }

    /// <summary>The names in <c>::part()</c>. The rest of the selector then matches the host.</summary>
    public string[]? Parts { get; set; }

    public Selector? Left { get; init; }

    public Combinator Combinator { get; init; }

    /// <summary>Of this compound and all to its left, ten bits a component.</summary>
    public int Specificity { get; set; }

    /// <summary>The names that must be found among an element's ancestors.</summary>
    public AncestorFilter Ancestors { get; set; }

    public static bool AnyMatches(Selector[] selectors, StyledElement element)
    {
        foreach (var selector in selectors)
        {
            if (selector.PseudoElement == PseudoElement.None && selector.Matches(element))
            {
                return true;
            }
        }

        return false;
    }

    public bool Matches(StyledElement element) =>
        element.Ancestors.MayContain(Ancestors) && Match(element) == Outcome.Match;

    // Telling the kinds of failure apart keeps a long chain of combinators from backtracking exponentially.
    private Outcome Match(StyledElement element)
    {
        if (!MatchesCompound(element))
        {
            return Outcome.TryAnother;
        }

        if (Left is null)
        {
            return Outcome.Match;
        }

        if (Combinator == Combinator.LaterSibling && element.Index > MaxWalkedSiblings)
        {
            return element.Parent!.Remember(Left, FirstChildMatching) < element.Index ? Outcome.Match : Outcome.NoSiblingWill;
        }

        var goesUp = Combinator is Combinator.Descendant or Combinator.Child;
        for (var other = goesUp ? element.Parent : element.Previous; other is not null; other = goesUp ? other.Parent : other.Previous)
        {
            var outcome = Left.Match(other);
            if (outcome is Outcome.Match or Outcome.NothingWill || Combinator == Combinator.NextSibling)
            {
                return outcome;
            }

            if (Combinator == Combinator.Child || (Combinator == Combinator.LaterSibling && outcome == Outcome.NoSiblingWill))
            {
                return Outcome.NoSiblingWill;
            }
        }

        return goesUp ? Outcome.NothingWill : Outcome.NoSiblingWill;
    }

    private static int FirstChildMatching(StyledElement parent, Selector selector) =>
        parent.Descendants(1).FirstOrDefault(selector.Matches)?.Index ?? int.MaxValue;

    /// <summary>Tests this compound alone, without what is on its left.</summary>
    public bool MatchesCompound(StyledElement element)
    {
        if ((Tag is not null && Tag != element.Tag) || (Id is not null && !element.HasId(Id)) || (element.IsShadowRoot && !NamesHost))
        {
            return false;
        }

        foreach (var name in Classes)
        {
            if (!element.HasClass(name))
            {
                return false;
            }
        }

        foreach (var test in Tests)
        {
            if (!test(element))
            {
                return false;
            }
        }

        return true;
    }
}
