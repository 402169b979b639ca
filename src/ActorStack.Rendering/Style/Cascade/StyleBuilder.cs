using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>Computes one style from its matched declarations, by applying them all from the weakest to the strongest.</summary>
internal sealed class StyleBuilder(ValueContext context, IReadOnlyDictionary<string, DeclarationBlock> lastFrames)
{
    private readonly List<(Declaration Declaration, CascadeLevel Level)> _ordered = [];
    private readonly Dictionary<CascadeLevel, ComputedStyle> _reverted = [];

    /// <summary>The blocks are in rising precedence. The parent is the initial style for the root.</summary>
    public ComputedStyle Build(ReadOnlySpan<MatchedBlock> blocks, ComputedStyle parent, bool isRoot)
    {
        var style = Cascade(blocks, parent, isRoot);

        // Animations are shown as having ended, so that content which fades in is seen.
        if (style.AnimationNames.Length > 0 && style.AnimationsPersist)
        {
            var frames = style.AnimationNames.Where(lastFrames.ContainsKey).Select(name => lastFrames[name]);
            style = Cascade([.. blocks, .. frames.Select(frame => new MatchedBlock(frame, CascadeLevel.StyleAttribute))], parent, isRoot);
        }

        StyleAdjuster.Finish(style, parent, isRoot);
        return style;
    }

    private ComputedStyle Cascade(ReadOnlySpan<MatchedBlock> blocks, ComputedStyle parent, bool isRoot)
    {
        Order(blocks);

        // The revert keywords copy from the style that the levels below theirs give.
        _reverted.Clear();
        foreach (var level in _ordered.Select(entry => RevertsTo(entry.Declaration, entry.Level))
            .OfType<CascadeLevel>().Distinct().Order())
        {
            _reverted[level] = Compute(parent, level, isRoot);
        }

        return Compute(parent, CascadeLevel.StyleAttribute, isRoot);
    }

    private void Order(ReadOnlySpan<MatchedBlock> blocks)
    {
        _ordered.Clear();
        List<MatchedBlock>? important = null;
        foreach (var block in blocks)
        {
            foreach (var declaration in block.Block.Normal)
            {
                _ordered.Add((declaration, block.Level));
            }

            if (block.Block.Important.Length > 0)
            {
                (important ??= []).Add(block);
            }
        }

        // Importance reverses origins and layers, but the style attribute still beats the author's sheets.
        foreach (var block in important?.OrderBy(block => block.Level switch
        {
            CascadeLevel.UserAgent => 1,
            CascadeLevel.StyleAttribute => 0,
            var layer => -(int)layer,
        }) ?? Enumerable.Empty<MatchedBlock>())
        {
            _ordered.AddRange(block.Block.Important.Select(declaration => (declaration, block.Level)));
        }
    }

    private ComputedStyle Compute(ComputedStyle parent, CascadeLevel highest, bool isRoot)
    {
        var style = PropertyTable.Instance.InheritFrom(parent);
        Dictionary<string, Declaration>? custom = null;
        Declaration? scheme = null;
        foreach (var (declaration, level) in _ordered)
        {
            if (level <= highest && declaration.Property is null)
            {
                (custom ??= [])[declaration.Name] = declaration;
            }
            else if (level <= highest && declaration.Name == "color-scheme")
            {
                scheme = declaration;
            }
        }

        style.Variables = custom is null ? style.Variables : style.Variables!.With(custom);
        if (scheme is not null)
        {
            // Even the early properties depend on it.
            Apply(scheme, style, parent);
        }

        (context.Basis, context.Zoom, context.IsDark) = (parent, parent.Zoom, style.IsDark);
        ApplyAll(early: true);
        StyleAdjuster.FinishFont(style, parent);
        (context.Basis, context.Zoom) = (style, style.Zoom);
        if (isRoot)
        {
            context.Root = style;
        }

        ApplyAll(early: false);
        return style;

        void ApplyAll(bool early)
        {
            foreach (var (declaration, level) in _ordered)
            {
                if (level > highest || declaration.Property?.IsEarly != early)
                {
                    continue;
                }

                if (RevertsTo(declaration, level) is { } below)
                {
                    declaration.Property.Copy(_reverted[below], style);
                    continue;
                }

                Apply(declaration, style, parent);
                style.HasAuthorChrome |= level > CascadeLevel.Hints && StylesChrome(declaration.Name);
                style.HasAuthorMargins |= level > CascadeLevel.UserAgent
                    && declaration.Name.StartsWith("margin", StringComparison.Ordinal);
            }
        }
    }

    private static CascadeLevel? RevertsTo(Declaration declaration, CascadeLevel level) => declaration.Kind switch
    {
        DeclarationKind.Revert => CascadeLevel.UserAgent,
        DeclarationKind.RevertLayer => level - 1,
        _ => null,
    };

    private static bool StylesChrome(string name) =>
        name.StartsWith("background", StringComparison.Ordinal) || name.StartsWith("border", StringComparison.Ordinal);

    private void Apply(Declaration declaration, ComputedStyle style, ComputedStyle parent)
    {
        var (property, kind, tokens) = (declaration.Property!, declaration.Kind, declaration.Tokens);
        if (kind == DeclarationKind.Pending)
        {
            tokens = style.Variables!.Substitute(tokens) ?? [];
            kind = Declaration.KindOf(tokens) is not DeclarationKind.Constant and var keyword ? keyword : DeclarationKind.Relative;
        }

        switch (kind == DeclarationKind.Constant && context.Zoom != 1 ? DeclarationKind.Relative : kind)
        {
            case DeclarationKind.Constant:
                property.Apply(style, declaration.Value);
                break;
            case DeclarationKind.Relative when declaration.TryCompute(tokens, context, out var value):
                property.Apply(style, value);
                break;
            case DeclarationKind.Inherit or DeclarationKind.Initial:
                property.Copy(kind == DeclarationKind.Inherit ? parent : ComputedStyle.Initial, style);
                break;
            default:
                property.Unset(style, parent);
                break;
        }
    }
}
