using System.Text;

namespace ActorStack.Web.Encodings.Codecs;

/// <summary>An encoding in which ASCII stands for itself and every other character starts with a high byte.</summary>
internal abstract class StatelessCodec : Codec
{
    public sealed override string Decode(ReadOnlySpan<byte> bytes)
    {
        // No sequence gives more UTF-16 units than it has bytes.
        Span<char> text = new char[bytes.Length];
        var written = 0;
        while (!bytes.IsEmpty)
        {
            int length;
            if (bytes[0] < 0x80)
            {
                Ascii.ToUtf16(bytes, text[written..], out length);
                written += length;
            }
            else
            {
                written += DecodeOne(bytes, text[written..], out length);
            }

            bytes = bytes[length..];
        }

        return text[..written].ToString();
    }

    public sealed override void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            if ((rune.IsAscii ? [rune.Value] : EncodeOne(rune.Value)) is { } bytes)
            {
                output.AddRange(bytes.Select(value => (byte)value));
            }
            else
            {
                onUnmappable(rune.Value);
            }
        }
    }

    /// <summary>Writes a code point, or U+FFFD for 0, and says how many UTF-16 units that took.</summary>
    protected static int Write(int codePoint, Span<char> text) => new Rune(codePoint == 0 ? Replacement : codePoint).EncodeToUtf16(text);

    /// <summary>Ends a two-byte sequence. When it maps to nothing, an ASCII second byte is left to be read again.</summary>
    protected static int WritePair(int codePoint, ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        length = codePoint != 0 || bytes is [_, >= 0x80, ..] ? 2 : 1;
        return Write(codePoint, text);
    }

    /// <summary>Decodes the sequence of <paramref name="length"/> bytes at the start, and says how many UTF-16 units it wrote.</summary>
    protected abstract int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length);

    protected abstract int[]? EncodeOne(int codePoint);
}
