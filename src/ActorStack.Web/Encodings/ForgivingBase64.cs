using System.Buffers;

namespace ActorStack.Web.Encodings;

/// <summary>https://infra.spec.whatwg.org/#forgiving-base64-decode: white space is ignored and padding is optional.</summary>
internal static class ForgivingBase64
{
    private static readonly SearchValues<char> Alphabet =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

    public static byte[]? Decode(string text)
    {
        var digits = string.Concat(text.Split('\t', '\n', '\f', '\r', ' ')).AsSpan();
        if (digits.Length % 4 == 0 && digits.EndsWith('='))
        {
            digits = digits[..^(digits.EndsWith("==") ? 2 : 1)];
        }

        if (digits.Length % 4 == 1 || digits.ContainsAnyExcept(Alphabet))
        {
            return null;
        }

        // Filled with zero digits, not '=', because the framework may refuse padding after bits that are not zero.
        var bytes = Convert.FromBase64String(string.Concat(digits, "AAA".AsSpan(0, -digits.Length & 3)));
        Array.Resize(ref bytes, (int)(digits.Length * 3L / 4));
        return bytes;
    }
}
