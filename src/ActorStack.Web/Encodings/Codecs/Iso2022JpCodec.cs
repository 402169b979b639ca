using System.Text;

namespace ActorStack.Web.Encodings.Codecs;

/// <summary>The one encoding with state: escape sequences switch between four character sets.</summary>
internal sealed class Iso2022JpCodec : Codec
{
    private const byte Escape = 0x1B;

    private enum Set
    {
        Ascii,
        Roman,
        Katakana,
        Kanji,
    }

    public override string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        var (set, justSwitched) = (Set.Ascii, false);
        while (!bytes.IsEmpty)
        {
            if (SwitchAt(bytes) is { } next)
            {
                // Two switches in a row could hide text from a filter, so they leave a mark.
                text.Append(Replacement, justSwitched ? 1 : 0);
                (set, justSwitched) = (next, true);
                bytes = bytes[3..];
                continue;
            }

            var (codePoint, length) = DecodeOne(set, bytes);
            text.Append((char)codePoint);
            justSwitched = false;
            bytes = bytes[length..];
        }

        return text.ToString();
    }

    public override void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable)
    {
        var set = Set.Ascii;
        foreach (var rune in text.EnumerateRunes())
        {
            var c = rune.Value is 0x0E or 0x0F or Escape ? Replacement : rune.Value;
            if (c is < 0x80 or Jis.Yen or Jis.Overline)
            {
                SwitchTo(c >= 0x80 || (set == Set.Roman && c is not ('\\' or '~')) ? Set.Roman : Set.Ascii);
                output.Add((byte)(c switch { Jis.Yen => '\\', Jis.Overline => '~', _ => c }));
                continue;
            }

            var wide = c is >= Jis.FirstKatakana and <= Jis.LastKatakana ? Jis.FullWidthKatakana[c - Jis.FirstKatakana] : Jis.Fold(c);
            if (Jis.X0208.PointerOf(wide) is { } pointer)
            {
                SwitchTo(Set.Kanji);
                output.AddRange((byte)((pointer / Jis.Row) + 0x21), (byte)((pointer % Jis.Row) + 0x21));
            }
            else
            {
                SwitchTo(set == Set.Kanji ? Set.Ascii : set);
                onUnmappable(c);
            }
        }

        SwitchTo(Set.Ascii);

        void SwitchTo(Set next)
        {
            output.AddRange(next == set ? [] : next switch { Set.Ascii => "\e(B"u8, Set.Roman => "\e(J"u8, _ => "\e$B"u8 });
            set = next;
        }
    }

    private static Set? SwitchAt(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [Escape, (byte)'(', (byte)'B', ..] => Set.Ascii,
        [Escape, (byte)'(', (byte)'J', ..] => Set.Roman,
        [Escape, (byte)'(', (byte)'I', ..] => Set.Katakana,
        [Escape, (byte)'$', (byte)'@' or (byte)'B', ..] => Set.Kanji,
        _ => null,
    };

    private static (int CodePoint, int Length) DecodeOne(Set set, ReadOnlySpan<byte> bytes) => bytes switch
    {
        [>= 0x21 and <= 0x7E, >= 0x21 and <= 0x7E, ..] when set == Set.Kanji =>
            (Jis.X0208[((bytes[0] - 0x21) * Jis.Row) + bytes[1] - 0x21] is not 0 and var kanji ? kanji : Replacement, 2),
        [>= 0x21 and <= 0x7E, not Escape, ..] when set == Set.Kanji => (Replacement, 2),
        [>= 0x21 and <= 0x5F, ..] when set == Set.Katakana => (Jis.FirstKatakana + bytes[0] - 0x21, 1),
        [(byte)'\\' or (byte)'~', ..] when set == Set.Roman => (bytes[0] == '~' ? Jis.Overline : Jis.Yen, 1),
        [< 0x80 and not (0x0E or 0x0F or Escape), ..] when set is Set.Ascii or Set.Roman => (bytes[0], 1),
        _ => (Replacement, 1),
    };
}
