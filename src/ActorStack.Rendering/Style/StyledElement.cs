using System.Runtime.CompilerServices;
using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Text;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

/// <summary>
/// An element with its styles. It also holds what selectors ask for most, because the DOM finds siblings and classes too slowly.
/// </summary>
internal sealed class StyledElement
{
    private static readonly char[] Spaces = [' ', '\t', '\n', '\r', '\f'];

    private int _childCount;
    private (int FromStart, int FromEnd) _typePosition;
    private Dictionary<object, object>? _remembered;

    public StyledElement(IElement element, StyledElement? parent, TreeOptions options)
    {
        (Element, Parent, Options, ScopeHost) = (element, parent, options, parent?.ScopeHost);
        Tag = element.LocalName.ToLowerInvariant();
        IsHtml = element.NamespaceUri == NamespaceNames.HtmlUri;
        Language = parent?.Language ?? "";
        var attributes = element.Attributes;
        Attributes = attributes.Length == 0 ? [] : new IAttr[attributes.Length];
        for (var i = 0; i < Attributes.Length; i++)
        {
            var attribute = Attributes[i] = attributes[i]!;
            switch (attribute.LocalName)
            {
                case "id":
                    Id = attribute.Value;
                    break;
                case "class":
                    Classes = SplitWords(attribute.Value);
                    break;
                case "lang":
                    Language = attribute.Value;
                    break;
            }
        }

        IsRightToLeft = FindDirection();
        if (parent is not null)
        {
            Previous = parent.LastChild;
            Ancestors = Previous?.Ancestors ?? parent.Ancestors.With(parent.Tag, parent.Id, parent.Classes);
            Previous?.Next = this;
            (Depth, Index) = (parent.Depth + 1, parent._childCount++);
            parent.FirstChild ??= this;
            parent.LastChild = this;
            parent.Children.Add(new(this, null));
        }
    }

    // A shadow root has no features of its own.
    private StyledElement(StyledElement host)
    {
        (Element, Options, ScopeHost, IsShadowRoot, Tag, Attributes) = (host.Element, host.Options, host, true, "", []);
        (IsHtml, Language, IsRightToLeft, Depth) = (host.IsHtml, host.Language, host.IsRightToLeft, host.Depth);
    }

    public IElement Element { get; }

    public TreeOptions Options { get; }

    /// <summary>The host of the shadow tree that this is in, or null in the document's own tree.</summary>
    public StyledElement? ScopeHost { get; }

    public bool IsShadowRoot { get; }

    public StyledElement? ShadowRoot { get; private set; }

    /// <summary>For a slot: the host's children that it shows.</summary>
    public List<StyledChild>? Assigned { get; set; }

    /// <summary>The children in the flat tree, which inherit from this element and give its boxes.</summary>
    public List<StyledChild> ShownChildren => ShadowRoot?.Children ?? Assigned ?? Children;

    /// <summary>The local name in lower case.</summary>
    public string Tag { get; }

    public bool IsHtml { get; }

    public string? Id { get; }

    public string[] Classes { get; } = [];

    public IAttr[] Attributes { get; }

    public string Language { get; }

    public bool IsRightToLeft { get; }

    public int Depth { get; }

    /// <summary>How many elements come before it in its parent.</summary>
    public int Index { get; }

    public AncestorFilter Ancestors { get; }

    public StyledElement? Parent { get; }

    public StyledElement? Previous { get; }

    public StyledElement? Next { get; private set; }

    public StyledElement? FirstChild { get; private set; }

    public StyledElement? LastChild { get; private set; }

    /// <summary>Elements and text, in order.</summary>
    public List<StyledChild> Children { get; } = [];

    /// <summary>Null inside an element with <c>display: none</c>.</summary>
    public ComputedStyle? Style { get; set; }

    /// <summary>Indexed by <see cref="PseudoElement"/>; null when no rule styles any.</summary>
    public ComputedStyle?[]? PseudoStyles { get; set; }

    public string? this[string attribute]
    {
        get
        {
            foreach (var candidate in Attributes)
            {
                if (candidate.LocalName == attribute)
                {
                    return candidate.Value;
                }
            }

            return null;
        }
    }

    public static string[] SplitWords(string text) => text.Split(Spaces, StringSplitOptions.RemoveEmptyEntries);

    public StyledElement AttachShadowRoot() => ShadowRoot = new(this);

    public ComputedStyle? StyleOf(PseudoElement pseudo) => PseudoStyles?[(int)pseudo];

    public bool Has(string attribute) => this[attribute] is not null;

    public bool HasId(string id) => IsSameName(id, Id);

    public bool HasClass(string name)
    {
        foreach (var own in Classes)
        {
            if (IsSameName(name, own))
            {
                return true;
            }
        }

        return false;
    }

    public StyledElement? Closest(Func<StyledElement, bool> isWanted)
    {
        var ancestor = Parent;
        while (ancestor is not null && (ancestor.IsShadowRoot || !isWanted(ancestor)))
        {
            ancestor = ancestor.Parent ?? ancestor.ScopeHost;
        }

        return ancestor;
    }

    /// <summary>The next element in document order within a root.</summary>
    private StyledElement? Following(StyledElement root, bool descend)
    {
        if (descend && FirstChild is not null)
        {
            return FirstChild;
        }

        var element = this;
        while (element != root && element.Next is null)
        {
            element = element.Parent!;
        }

        return element == root ? null : element.Next;
    }

    public IEnumerable<StyledElement> Descendants(int levels = int.MaxValue)
    {
        for (var element = Following(this, levels > 0); element is not null; element =
            element.Following(this, element.Depth - Depth < levels))
        {
            yield return element;
        }
    }

    public int PositionAmongSiblings(bool fromEnd) => fromEnd ? (Parent?._childCount ?? 1) - Index : Index + 1;

    public int PositionAmongType(bool fromEnd)
    {
        if (_typePosition == default)
        {
            foreach (var type in (Parent?.Descendants(1) ?? [this]).GroupBy(sibling => sibling.Tag))
            {
                foreach (var (index, sibling) in type.Index())
                {
                    sibling._typePosition = (index + 1, type.Count() - index);
                }
            }
        }

        return fromEnd ? _typePosition.FromEnd : _typePosition.FromStart;
    }

    /// <summary>Answers a costly question once per element, which also keeps deeply nested rules from multiplying the work.</summary>
    public TAnswer Remember<TQuestion, TAnswer>(TQuestion question, Func<StyledElement, TQuestion, TAnswer> answer)
        where TQuestion : class
        where TAnswer : notnull
    {
        if (!(_remembered ??= []).TryGetValue(question, out var known))
        {
            // Selectors that nest in one another and walk up the tree can together go deeper than either limit allows.
            RuntimeHelpers.EnsureSufficientExecutionStack();
            _remembered[question] = known = answer(this, question);
        }

        return (TAnswer)known;
    }

    public bool MatchesRemembered(Selector[] selectors) =>
        selectors is [{ Left: null, Tests: [], PseudoElement: PseudoElement.None } simple]
        ? simple.Matches(this)
        : Remember(selectors, static (element, list) => Selector.AnyMatches(list, element));

    private bool IsSameName(string a, string? b) => Options.Quirks ? a.Equals(b, StringComparison.OrdinalIgnoreCase) : a == b;

    private bool FindDirection() => (this["dir"]?.ToLowerInvariant() ?? (Tag == "bdi" ? "auto" : null)) switch
    {
        "rtl" => true,
        "ltr" => false,
        "auto" => LeadingText() is var text && Bidi.HasRightToLeft(text) && Bidi.Resolve(text, null, new byte[text.Length]) == 1,
        _ => Parent?.IsRightToLeft ?? false,
    };

    // The first text with a letter in it decides; the search is bounded so that nested dir=auto stays linear.
    private string LeadingText()
    {
        var pending = new Stack<INode>([Element]);
        for (var visited = 0; visited < 100 && pending.TryPop(out var node); visited++)
        {
            if (node is IText text && text.Data.Any(char.IsLetter))
            {
                return text.Data;
            }

            for (var i = Math.Min(node.ChildNodes.Length, 100) - 1; i >= 0; i--)
            {
                pending.Push(node.ChildNodes[i]);
            }
        }

        return "";
    }
}

/// <summary>Either an element or text.</summary>
internal readonly record struct StyledChild(StyledElement? Element, string? Text);

internal readonly record struct TreeOptions(bool Quirks, bool ScriptsEnabled);
