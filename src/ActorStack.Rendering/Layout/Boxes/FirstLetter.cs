using System.Text.RegularExpressions;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Gives the first letter of a block, with the punctuation around it, a box of its own.</summary>
internal static partial class FirstLetter
{
    /// <summary>Returns whether the search is over, which it also is when something other than text comes first.</summary>
    public static bool Wrap(List<Box> boxes, ComputedStyle style, BoxAssembler assembler)
    {
        for (var i = 0; i < boxes.Count; i++)
        {
            var box = boxes[i];
            if (box.Kind == BoxKind.Text && Letter().Match(box.Text) is { Success: true } match)
            {
                var parts = new List<Box>();
                style = style.IsFloating ? style : BoxAssembler.WithDisplay(style, Display.Inline);
                assembler.Add(parts, style, null, [assembler.Text(match.Value, style)]);
                boxes[i] = assembler.Text(box.Text[match.Length..], box.Style);
                boxes.InsertRange(i, parts);
                return true;
            }

            var isPassedOver = box.Kind == BoxKind.Text || box.IsOutOfFlow || box.IsMarker;
            if (!isPassedOver && (!(box.Kind == BoxKind.Inline || box.JoinsParentFlow) || Wrap(box.Children, style, assembler)))
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(@"^\s*[\p{P}-[\p{Pd}\p{Pc}]]*([\uD800-\uDBFF].|\S)\p{M}*[\p{P}-[\p{Pd}\p{Pc}]]*")]
    private static partial Regex Letter();
}
