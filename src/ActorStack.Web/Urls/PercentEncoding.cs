using System.Buffers;
using System.Text;
using ActorStack.Web.Encodings;

namespace ActorStack.Web.Urls;

/// <summary>https://url.spec.whatwg.org/#percent-encoded-bytes. Each set here holds the characters that stay as they are.</summary>
internal static class PercentEncoding
{
    public static readonly SearchValues<char> Controls = AllBut("");
    public static readonly SearchValues<char> Fragment = AllBut(" \"<>`");
    public static readonly SearchValues<char> Query = AllBut(" \"#<>");
    public static readonly SearchValues<char> SpecialQuery = AllBut(" \"#<>'");
    public static readonly SearchValues<char> Path = AllBut(" \"#<>?^`{}");
    public static readonly SearchValues<char> UserInfo = AllBut(" \"#<>?^`{}/:;=@[\\]|");

    /// <summary>The printable ASCII characters, without <paramref name="escaped"/>.</summary>
    public static SearchValues<char> AllBut(string escaped)
    {
        Span<char> kept = stackalloc char[128];
        var count = 0;
        for (var c = ' '; c <= '~'; c++)
        {
            kept[count] = c;
            count += escaped.Contains(c, StringComparison.Ordinal) ? 0 : 1;
        }

        return SearchValues.Create(kept[..count]);
    }

    public static string Encode(ReadOnlySpan<char> text, SearchValues<char> kept, WebEncoding? encoding = null)
    {
        if (!text.ContainsAnyExcept(kept))
        {
            return text.ToString();
        }

        var output = new StringBuilder(text.Length + 16);
        var bytes = new List<byte>();
        (encoding ?? WebEncoding.Utf8).Encode(text, bytes, unmappable =>
        {
            Flush();
            output.Append("%26%23").Append(unmappable).Append("%3B");
        });
        Flush();
        return output.ToString();

        void Flush()
        {
            bytes.ForEach(value => Append(output, value, kept));
            bytes.Clear();
        }
    }

    public static void Append(StringBuilder output, byte value, SearchValues<char> kept)
    {
        const string Hex = "0123456789ABCDEF";
        _ = kept.Contains((char)value) ? output.Append((char)value) : output.Append('%').Append(Hex[value >> 4]).Append(Hex[value & 15]);
    }

    public static byte[] Decode(ReadOnlySpan<char> text)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        Encoding.UTF8.GetBytes(text, bytes);
        var length = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            var escaped = EscapeAt(bytes, i);
            bytes[length++] = escaped < 0 ? bytes[i] : (byte)escaped;
            i += escaped < 0 ? 0 : 2;
        }

        Array.Resize(ref bytes, length);
        return bytes;
    }

    /// <summary>Decodes escapes and reads the bytes as UTF-8.</summary>
    public static string DecodeToString(ReadOnlySpan<char> text) => Encoding.UTF8.GetString(Decode(text));

    /// <summary>The byte that an escape at <paramref name="index"/> stands for, or -1 when none is there.</summary>
    public static int EscapeAt(ReadOnlySpan<byte> text, int index) =>
        text[index..] is [(byte)'%', var high, var low, ..] && (HexValue(high) | HexValue(low)) >= 0
            ? (HexValue(high) << 4) | HexValue(low)
            : -1;

    public static int HexValue(int c) => c switch
    {
        >= '0' and <= '9' => c - '0',
        >= 'a' and <= 'f' => c - 'a' + 10,
        >= 'A' and <= 'F' => c - 'A' + 10,
        _ => -1,
    };
}
