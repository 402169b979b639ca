using ActorStack.Rendering.Style.Properties;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>
/// Shares computed styles. Elements with the same parent style and the same matched blocks get the same object, and then so can their
/// children, so a page of thousands of elements computes a few hundred styles.
/// </summary>
internal sealed class StyleCache(StyleBuilder builder)
{
    // A trie: each step from a parent style follows one matched block.
    private readonly Dictionary<(object From, DeclarationBlock? Block), Node> _steps = [];
    private readonly Dictionary<(ComputedStyle, SKSize), object> _withContainer = [];

    public List<ComputedStyle> Styles { get; } = [];

    public ComputedStyle Get(ReadOnlySpan<MatchedBlock> blocks, ComputedStyle parent, SKSize? container, bool isRoot)
    {
        object start = parent;
        if (container is { } size && !_withContainer.TryGetValue((parent, size), out start!))
        {
            _withContainer[(parent, size)] = start = new();
        }

        var node = Step(start, blocks.IsEmpty ? null : blocks[0].Block);
        for (var i = 1; i < blocks.Length; i++)
        {
            node = Step(node, blocks[i].Block);
        }

        if (node.Style is null)
        {
            Styles.Add(node.Style = builder.Build(blocks, parent, isRoot));
        }

        return node.Style;
    }

    private Node Step(object from, DeclarationBlock? block) =>
        _steps.TryGetValue((from, block), out var node) ? node : _steps[(from, block)] = new();

    private sealed class Node
    {
        public ComputedStyle? Style { get; set; }
    }
}
