using System.Runtime.InteropServices;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Style.Cascade;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Properties;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Style;

/// <summary>
/// The style stage: walks a document from the top, matching rules and computing each element's styles from its parent's.
/// </summary>
internal sealed class StyleResolver
{
    private static readonly DeclarationBlock Hidden = DeclarationBlock.FromText("display: none !important", SheetContext.None);

    private readonly StyleOptions _options;
    private readonly ScopedRules _author;
    private readonly IReadOnlyDictionary<IElement, SKSize>? _containerSizes;
    private readonly RuleIndex _userAgent;
    private readonly SheetContext _attributeContext;
    private readonly ValueContext _values;
    private readonly StyleCache _cache;
    private readonly PresentationalHints _hints = new();
    private readonly Dictionary<string, DeclarationBlock> _attributeBlocks = [];
    private readonly List<MatchedBlock> _matches = [];
    private readonly Func<ContainerQuery, StyledElement, bool> _holds;

    private StyleResolver(ScopedRules author, StyleOptions options, bool quirks, IReadOnlyDictionary<IElement, SKSize>? containerSizes)
    {
        (_author, _options, _containerSizes, _holds) = (author, options, containerSizes, Holds);
        _userAgent = UserAgentRules.For(quirks);
        _attributeContext = new(options.BaseUrl, quirks);
        _values = new() { Viewport = options.Viewport, Fonts = options.Fonts };
        _cache = new(new StyleBuilder(_values, author.Document.LastFrames));
    }

    public static StyledDocument Resolve(IDocument document, StyleSheetSets sheets, StyleOptions options, CancellationToken cancellation)
    {
        var author = new ScopedRules(sheets, options);
        var quirks = document.CompatMode == "BackCompat";
        return Run(null);

        StyledDocument Run(IReadOnlyDictionary<IElement, SKSize>? containerSizes)
        {
            var resolver = new StyleResolver(author, options, quirks, containerSizes);
            var (root, truncation) = document.DocumentElement is { } element
                ? StyledTreeBuilder.Build(element, new(quirks, options.ScriptsEnabled), options.Limits, cancellation)
                : (null, null);
            return new(resolver.StyleTree(root, cancellation), resolver._cache.Styles, author.Document.FontFaces)
            {
                Viewport = options.Viewport,
                Mode = quirks ? DocumentMode.Quirks : DocumentModes.OfStandardsDocument(document.Doctype),
                ScriptsEnabled = options.ScriptsEnabled,
                Truncation = truncation,
                UsesFontMetrics = resolver._values.UsedFontMetrics,
                WithContainerSizes = Run,
            };
        }
    }

    /// <summary>Returns the elements that got a style, in the order of the flat tree.</summary>
    private List<StyledElement> StyleTree(StyledElement? root, CancellationToken cancellation)
    {
        var initial = ComputedStyle.Initial.Clone();
        initial.Variables = new(null, _author.Document.Properties);
        var styled = new List<StyledElement>();
        var pending = new Stack<(StyledElement Element, StyledElement? Parent)>(root is null ? [] : [(root, null)]);
        while (pending.TryPop(out var next))
        {
            cancellation.ThrowIfCancellationRequested();
            var (element, parent) = next;
            Match(element, parent);
            Compute(element, parent?.Style ?? initial);
            styled.Add(element);
            var children = element.ShownChildren;
            for (var i = element.Style!.Display == Display.None ? -1 : children.Count - 1; i >= 0; i--)
            {
                if (children[i].Element is { } child)
                {
                    pending.Push((child, element));
                }
            }
        }

        return styled;
    }

    private void Compute(StyledElement element, ComputedStyle parent)
    {
        _values.Container = _containerSizes is null ? null : ContainerSize(element, null);
        var blocks = CollectionsMarshal.AsSpan(_matches);
        element.Style = Take(ref blocks, PseudoElement.None, parent, element.Parent is null);
        while (!blocks.IsEmpty)
        {
            var pseudo = blocks[0].Pseudo;
            var style = Take(ref blocks, pseudo, element.Style, isRoot: false);

            // A rule such as "*::before" matches everywhere and generates nothing.
            if (pseudo is not (PseudoElement.Before or PseudoElement.After) || style.Content is [_, ..])
            {
                (element.PseudoStyles ??= new ComputedStyle?[(int)PseudoElement.Unrendered])[(int)pseudo] = style;
            }
        }
    }

    private ComputedStyle Take(ref Span<MatchedBlock> blocks, PseudoElement pseudo, ComputedStyle parent, bool isRoot)
    {
        var count = 0;
        while (count < blocks.Length && blocks[count].Pseudo == pseudo)
        {
            count++;
        }

        var style = _cache.Get(blocks[..count], parent, _values.Container, isRoot);
        blocks = blocks[count..];
        return style;
    }

    private void Match(StyledElement element, StyledElement? flatParent)
    {
        _matches.Clear();
        if (element.IsHtml)
        {
            _userAgent.Match(element, _holds, _matches);
        }

        if (_options.ScriptsEnabled && element.Tag == "noscript")
        {
            _matches.Add(new(Hidden, CascadeLevel.UserAgent));
        }

        if (_hints.For(element) is { } hints)
        {
            _matches.Add(new(BlockFor(hints), CascadeLevel.Hints));
        }

        _author.Match(element, flatParent, _holds, _matches);
        if (element["style"] is { } text && _options.AllowsStyleAttribute?.Invoke(element.Element, text) != false)
        {
            _matches.Add(new(BlockFor(text), CascadeLevel.StyleAttribute));
        }

        _matches.Sort();
    }

    private DeclarationBlock BlockFor(string text) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_attributeBlocks, text, out _) ??= DeclarationBlock.FromText(text, _attributeContext);

    private bool Holds(ContainerQuery query, StyledElement element) =>
        ContainerSize(element, query.Name) is { } size && query.Matches(size);

    // Until layout has measured it, a container is taken to be as large as the viewport.
    private SKSize? ContainerSize(StyledElement element, string? name)
    {
        var container = element.Closest(ancestor =>
            ancestor.Style is { ContainerType: not ContainerType.Normal } style && (name is null || style.ContainerNames.Contains(name)));
        return container is null ? null : _containerSizes?.GetValueOrDefault(container.Element) ?? _options.Viewport;
    }
}
