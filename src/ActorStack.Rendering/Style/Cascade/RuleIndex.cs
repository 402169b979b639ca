using System.Runtime.InteropServices;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>Origins and layers, in rising precedence for normal declarations. Author layers count up from the first.</summary>
internal enum CascadeLevel
{
    UserAgent,
    Hints,

    /// <summary>Rules of a shadow tree for its host and for what its slots show.</summary>
    InnerTree,
    FirstAuthorLayer,

    /// <summary>Rules from outside a shadow tree for its parts.</summary>
    OuterTree = int.MaxValue - 1,
    StyleAttribute = int.MaxValue,
}

/// <summary>Declarations with their place in the cascade.</summary>
internal readonly record struct MatchedBlock(DeclarationBlock Block, CascadeLevel Level, int Specificity = 0, int Order = 0)
    : IComparable<MatchedBlock>
{
    public PseudoElement Pseudo { get; init; }

    public int CompareTo(MatchedBlock other) =>
        Pseudo != other.Pseudo ? (int)Pseudo - (int)other.Pseudo
        : Level != other.Level ? Level - other.Level
        : Specificity != other.Specificity ? Specificity - other.Specificity
        : Order - other.Order;
}

/// <summary>Files each selector under one name of its rightmost compound, so that an element is tested against few of them.</summary>
internal sealed class RuleIndex
{
    private readonly Dictionary<string, List<Entry>> _byId = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<Entry>> _byClass = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<Entry>> _byTag = [];
    private readonly Dictionary<string, List<Entry>> _byAttribute = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Entry> _others = [];
    private readonly List<Entry> _crossing = [];
    private int _count;

    public void Add(StyleRule rule, CascadeLevel level)
    {
        _count++;
        foreach (var selector in rule.Selectors.Where(selector => selector.PseudoElement != PseudoElement.Unrendered))
        {
            var block = new MatchedBlock(rule.Declarations, level, selector.Specificity, _count) { Pseudo = selector.PseudoElement };
            var entry = new Entry(selector.Ancestors, selector, block, rule.Scope.Containers);
            if (selector.NamesHost || selector.Slotted is not null || selector.Parts is not null)
            {
                _crossing.Add(entry);
            }

            if (selector.Slotted is null && selector.Parts is null)
            {
                File(selector, entry, filed: null);
            }
        }
    }

    /// <summary>
    /// Matches the rules that reach an element of another tree, through this tree's shadow root, one of its slots, or a host.
    /// </summary>
    public void MatchAcross(StyledElement element, StyledElement through, List<MatchedBlock> matches)
    {
        var isPart = through == element.ScopeHost;
        foreach (var (_, selector, block, _) in _crossing)
        {
            var applies = through.IsShadowRoot ? selector is { Slotted: null, Parts: null }
                : isPart ? selector.Parts?.Except(StyledElement.SplitWords(element["part"]!)).Any() == false
                : selector.Slotted is { } slotted && Selector.AnyMatches(slotted, element);
            if (applies && selector.Matches(through))
            {
                matches.Add(block with { Level = isPart ? CascadeLevel.OuterTree : CascadeLevel.InnerTree });
            }
        }
    }

    public void Match(StyledElement element, Func<ContainerQuery, StyledElement, bool> holds, List<MatchedBlock> matches)
    {
        if (element.Id is not null)
        {
            Test(_byId.GetValueOrDefault(element.Id));
        }

        foreach (var name in element.Classes)
        {
            Test(_byClass.GetValueOrDefault(name));
        }

        foreach (var attribute in element.Attributes)
        {
            Test(_byAttribute.GetValueOrDefault(attribute.LocalName));
        }

        Test(_byTag.GetValueOrDefault(element.Tag));
        Test(_others);

        void Test(List<Entry>? entries)
        {
            var ancestors = element.Ancestors;
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                if (ancestors.MayContain(entry.Ancestors) && entry.Selector.Matches(element) && AllHold(entry.Containers))
                {
                    matches.Add(entry.Block);
                }
            }
        }

        bool AllHold(ContainerQuery[] queries)
        {
            foreach (var query in queries)
            {
                if (!holds(query, element))
                {
                    return false;
                }
            }

            return true;
        }
    }

    // Nested rules share their parents' lists, so one alternative can be reached by exponentially many ways.
    private void File(Selector key, Entry entry, HashSet<Selector>? filed)
    {
        var (table, name) = key switch
        {
            { Id: { } id } => (_byId, id),
            { Classes: [.., var last] } => (_byClass, last),
            { Tag: { } tag } => (_byTag, tag),
            _ => (_byAttribute, key.Attribute),
        };
        if (name is not null)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(table, name, out _) ??= []).Add(entry);
        }
        else if (key.Alternatives is { } alternatives)
        {
            filed ??= [];
            foreach (var alternative in alternatives.Where(filed.Add))
            {
                File(alternative, entry, filed);
            }
        }
        else if (_others.Count == 0 || _others[^1] != entry)
        {
            _others.Add(entry);
        }
    }

    private readonly record struct Entry(AncestorFilter Ancestors, Selector Selector, MatchedBlock Block, ContainerQuery[] Containers);
}
