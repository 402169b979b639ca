using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Sets each ruby annotation over its base, as an inline block of two centred lines whose baseline is the base's.</summary>
internal static class Ruby
{
    public static List<Box> Pair(List<Box> children, ComputedStyle ruby, BoxAssembler assembler)
    {
        var column = assembler.AnonymousStyle(ruby, Display.InlineBlock).Clone();
        (column.TextAlign, column.TextIndent, column.LineHeight, column.Wraps) = (TextAlign.Center, default, null, false);
        var (result, bases) = (new List<Box>(), new List<Box>());
        foreach (var child in children)
        {
            if (child.Source?.Tag != "rt" || !child.IsBlockInFlow)
            {
                bases.Add(child);
                continue;
            }

            result.Add(assembler.Create(column, null, [child, .. bases], isAnonymous: true));
            bases.Clear();
        }

        return [.. result, .. bases];
    }
}
