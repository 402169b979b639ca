using System.Runtime.InteropServices;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>What is done to a whole line before it gets fragments: an ellipsis, alignment, justification and bidi reordering.</summary>
internal static class LineAdjustment
{
    /// <summary>
    /// Hides the end of a line, which is in visual order, until an ellipsis fits, and returns the width that still shows. What is hidden
    /// keeps its place, and so its element keeps its rectangle.
    /// </summary>
    public static float MakeRoomForEllipsis(Line line, float room, bool isRtl)
    {
        var (pieces, width) = (line.Pieces, line.Width - line.Indent + line.HangingWidth);
        pieces.Reverse(0, isRtl ? pieces.Count : 0);

        // The first character or box of the line always stays.
        var first = pieces.FindIndex(piece => piece.Item.IsContent);
        for (var i = pieces.Count - 1; i >= Math.Max(first, 0) && (width > room || pieces[i].Hangs); i--)
        {
            var piece = pieces[i];
            if (piece is { Item.Kind: ItemKind.Text, Hangs: false })
            {
                var runsAgainstLine = piece.Level % 2 == 1 != isRtl;
                var (shown, hidden) = Cut(piece, room - (width - piece.Width), keepsOne: i == first, keepsEnd: runsAgainstLine);
                (pieces[i], width) = (hidden with { IsHidden = true }, width - hidden.Width);
                if (shown.End > shown.Start)
                {
                    pieces.Insert(i, shown);
                    break;
                }
            }
            else if (i > first)
            {
                (pieces[i], width) = (piece with { IsHidden = true }, width - piece.Width);
            }
        }

        pieces.Reverse(0, isRtl ? pieces.Count : 0);
        return width;
    }

    /// <summary>Returns the offset of the leftmost piece from the left of the room.</summary>
    public static float Align(Line line, ComputedStyle style, float available, bool isRtl)
    {
        var hanging = line.EndsParagraph && !line.HangsAlways
            ? Units.Clamp(line.Width + line.HangingWidth - available, 0, line.HangingWidth)
            : line.HangingWidth;
        var free = available - (line.Width + line.HangingWidth - hanging);
        var align = !line.EndsParagraph ? style.TextAlign
            : style.TextAlignLast != TextAlign.Auto ? style.TextAlignLast
            : style.TextAlign == TextAlign.Justify ? TextAlign.Start : style.TextAlign;
        if (align == TextAlign.Justify && free > 0 && Justify(line, style.TextJustify, free))
        {
            free = 0;
        }

        var fraction = free < 0 ? isRtl ? 1 : 0 : align switch
        {
            TextAlign.Left or TextAlign.WebkitLeft => 0,
            TextAlign.Right or TextAlign.WebkitRight => 1,
            TextAlign.Center or TextAlign.WebkitCenter => 0.5f,
            _ => align == TextAlign.End != isRtl ? 1 : 0,
        };
        return Units.Snap(free * fraction) + (isRtl ? -hanging : line.Indent);
    }

    /// <summary>Puts the pieces in visual order. The edges of a box go with the content next to them.</summary>
    public static void Reorder(Line line, byte baseLevel)
    {
        line.Pieces.RemoveAll(
            piece => piece is { Item.Kind: ItemKind.Text, Width: 0 } && !TextOf(piece).ContainsAnyExceptInRange('\u202A', '\u202E'));
        var pieces = line.Pieces.ToArray();
        var levels = Array.ConvertAll(pieces, piece => piece.Level);
        for (var i = pieces.Length - 1; i >= 0; i--)
        {
            if (pieces[i].Item.Kind is ItemKind.Open or ItemKind.Absolute or ItemKind.Close)
            {
                levels[i] = i + 1 < pieces.Length ? levels[i + 1] : baseLevel;
            }
        }

        for (var i = 1; i < pieces.Length; i++)
        {
            levels[i] = pieces[i].Item.Kind == ItemKind.Close ? levels[i - 1]
                : pieces[i].Item.Kind == ItemKind.Absolute ? Math.Min(levels[i - 1], levels[i]) : levels[i];
        }

        var order = new int[pieces.Length];
        Bidi.Reorder(levels, order);
        line.Pieces.Clear();
        line.Pieces.AddRange(order.Select(index => pieces[index]).Where(piece => piece.Item.Kind != ItemKind.IsolateMark));
    }

    /// <summary>Parts text after the clusters that fit. Text that runs against its line shows its end.</summary>
    private static (LinePiece Shown, LinePiece Hidden) Cut(LinePiece text, float room, bool keepsOne, bool keepsEnd)
    {
        var (from, to, step) = keepsEnd ? (text.End, text.Start, -1) : (text.Start, text.End, 1);
        var cut = from;
        for (var at = from; at != to; at += step)
        {
            room -= text.Item.Measure(Math.Min(at, at + step), Math.Max(at, at + step));
            if (room < 0 && (cut != from || !keepsOne))
            {
                break;
            }

            cut = text.Item.Run!.IsClusterStart(at + step - text.Item.RunStart) ? at + step : cut;
        }

        var head = text with { End = cut, Width = text.Item.Measure(text.Start, cut) };
        var tail = text with { Start = cut, Width = text.Width - head.Width };
        return keepsEnd ? (tail, head) : (head, tail);
    }

    // Spaces stretch. In a line without any, as in Chinese or Japanese, the gaps between characters do.
    private static bool Justify(Line line, TextJustify method, float free)
    {
        // Text before a tab stays put, so that the tab keeps its stop.
        var first = line.Pieces.FindLastIndex(piece => piece.Item.Kind == ItemKind.Tab && !piece.Hangs) + 1;
        var texts = line.Pieces.Skip(first).Where(piece => piece.Item.Kind == ItemKind.Text && !piece.Hangs).ToList();
        var spaces = texts.Sum(Spaces);
        var byLetter = method == TextJustify.InterCharacter
            || (spaces == 0 && method == TextJustify.Auto && texts.Exists(piece => TextOf(piece).ContainsAnyInRange('\u3040', '\u9FFF')));
        var count = byLetter ? texts.Sum(Clusters) - 1 : spaces;
        if (count <= 0 || method == TextJustify.None)
        {
            return false;
        }

        foreach (ref var piece in CollectionsMarshal.AsSpan(line.Pieces)[first..])
        {
            if (piece.Item.Kind == ItemKind.Text && !piece.Hangs)
            {
                piece.ExtraSpacing = byLetter ? new(free / count, 0) : new(0, free / count);
                piece.Width += free / count * (byLetter ? Clusters(piece) : Spaces(piece));
            }
        }

        return true;
    }

    private static ReadOnlySpan<char> TextOf(LinePiece piece) =>
        piece.Item.Run!.Text.Slice(piece.Start - piece.Item.RunStart, piece.End - piece.Start);

    private static int Spaces(LinePiece piece) => TextOf(piece).Count(' ') + TextOf(piece).Count('\u00A0');

    private static int Clusters(LinePiece piece) =>
        Enumerable.Range(piece.Start - piece.Item.RunStart, piece.End - piece.Start).Count(piece.Item.Run!.IsClusterStart);
}
