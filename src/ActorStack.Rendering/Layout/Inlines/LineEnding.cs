using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>Deals with the white space at the end of a filled line, and totals the line.</summary>
internal static class LineEnding
{
    /// <summary>Whether spaces at the end of a line vanish or hang, and so never cause it to wrap.</summary>
    public static bool TrailingSpaceIsFree(ComputedStyle style) =>
        style.CollapsesSpaces || (style.WhiteSpace == WhiteSpaceCollapse.Preserve && style.Wraps);

    /// <summary>A space separator that does not collapse but may hang.</summary>
    public static bool IsOtherSpace(char character) =>
        character is '\u3000' or '\u1680' or '\u205F' or (>= '\u2000' and <= '\u200A' and not '\u2007');

    public static void Finish(Line line, bool isLast)
    {
        TrimAndHang(line.Pieces);
        (line.Width, line.HangingWidth, line.HasContent) = (line.Indent, 0, false);
        foreach (var piece in line.Pieces)
        {
            line.HangsAlways = piece.Hangs ? piece.Item.Box.Style.CollapsesSpaces : line.HangsAlways;
            line.HangingWidth += piece.Hangs ? piece.Width : 0;
            line.Width += piece.Hangs ? 0 : piece.Width;
            line.HasContent |= piece.Item.IsContent || piece.Item.IsVisibleEdge;
        }

        line.EndsParagraph = isLast || line.ForcedBreak is not null;
    }

    private static void TrimAndHang(List<LinePiece> pieces)
    {
        var atVeryEnd = true;
        for (var i = pieces.Count - 1; i >= 0; i--)
        {
            var piece = pieces[i];
            if (piece.Item.Kind >= ItemKind.ForcedBreak)
            {
                continue;
            }

            var style = piece.Item.Box.Style;
            var end = piece.Item.Kind == ItemKind.Tab ? piece.Start : piece.End;
            while (piece.Item.Kind == ItemKind.Text && end > piece.Start
                && (piece.Item[end - 1] == ' ' || IsOtherSpace(piece.Item[end - 1])))
            {
                end--;
            }

            if (end == piece.End || !TrailingSpaceIsFree(style))
            {
                return;
            }

            var keptEnd = atVeryEnd && style.CollapsesSpaces && piece.Item[piece.End - 1] == ' ' ? piece.End - 1 : piece.End;
            pieces.RemoveAt(i);
            if (keptEnd > end)
            {
                var width = piece.Item.Kind == ItemKind.Tab ? piece.Width : piece.Item.Measure(end, keptEnd);
                pieces.Insert(i, piece with { Start = end, End = keptEnd, Width = width, Hangs = true, Level = piece.Item.BaseLevel });
                atVeryEnd = false;
            }

            if (end > piece.Start)
            {
                pieces.Insert(i, piece with { End = end, Width = piece.Item.Measure(piece.Start, end) });
                return;
            }
        }
    }
}
