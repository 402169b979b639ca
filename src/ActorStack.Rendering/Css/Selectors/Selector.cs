using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

internal enum Combinator : byte { Descendant, Child, NextSibling, LaterSibling }

internal enum PseudoElement : byte { None, Before, After, Marker, FirstLetter, FirstLine, Placeholder, Unrendered }

/// <summary>One condition on an element. The anchor is the element that an enclosing <c>:has()</c> is being tested on.</summary>
internal delegate bool ElementTest(StyledElement element, StyledElement? anchor);

/// <summary>A compound selector, linked to the rest of the complex selector on its left. Matching runs from right to left.</summary>
internal sealed class Selector
{
    private enum Outcome { Match, TryAnother, NoSiblingWill, NothingWill }

    /// <summary>The type in lower case, if there is one.</summary>
    public string? Tag { get; set; }

    public string? Id { get; set; }

    public string[] Classes { get; set; } = [];

    /// <summary>An attribute that the element must have, as a last resort for indexing.</summary>
    public string? Attribute { get; set; }

    /// <summary>Selectors of which one must match too, from <c>:is()</c> or <c>:where()</c>. An index may use their names.</summary>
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

    public static bool AnyMatches(Selector[] selectors, StyledElement element, StyledElement? anchor)
    {
        foreach (var selector in selectors)
        {
            if (selector.Matches(element, anchor))
            {
                return true;
            }
        }

        return false;
    }

    public bool Matches(StyledElement element, StyledElement? anchor = null) =>
        element.Ancestors.MayContain(Ancestors) && Match(element, anchor) == Outcome.Match;

    // Telling the kinds of failure apart keeps a long chain of combinators from backtracking exponentially.
    private Outcome Match(StyledElement element, StyledElement? anchor)
    {
        if (!MatchesCompound(element, anchor))
        {
            return Outcome.TryAnother;
        }

        if (Left is null)
        {
            return Outcome.Match;
        }

        var goesUp = Combinator is Combinator.Descendant or Combinator.Child;
        for (var other = goesUp ? element.Parent : element.Previous; other is not null; other = goesUp ? other.Parent : other.Previous)
        {
            var outcome = Left.Match(other, anchor);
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

    private bool MatchesCompound(StyledElement element, StyledElement? anchor)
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
            if (!test(element, anchor))
            {
                return false;
            }
        }

        return true;
    }
}
