using System.Buffers;
using System.Globalization;

namespace ActorStack.Web.Urls;

/// <summary>IPv4 addresses in every spelling that browsers take: one to four parts, each decimal, octal or hexadecimal.</summary>
internal static class IPv4Host
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    public static bool EndsInNumber(ReadOnlySpan<char> domain)
    {
        domain = domain.EndsWith('.') ? domain[..^1] : domain;
        var last = domain[(domain.LastIndexOf('.') + 1)..];
        return last.StartsWith("0x") ? !last[2..].ContainsAnyExcept(HexDigits) : !last.IsEmpty && !last.ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>Whether the text is four decimal bytes without leading zeros.</summary>
    public static bool IsDottedDecimal(ReadOnlySpan<char> host)
    {
        foreach (var range in host.Split('.'))
        {
            if (host[range] is ['0', _, ..] || ParseNumber(host[range]) is not (>= 0 and <= 255))
            {
                return false;
            }
        }

        return host.Count('.') == 3;
    }

    public static string? Normalize(ReadOnlySpan<char> host)
    {
        host = host.EndsWith('.') ? host[..^1] : host;
        var (address, bitsLeft) = (0L, 32);
        foreach (var range in host.Split('.'))
        {
            // The last part fills all the bytes that are left.
            var bits = range.End.Value == host.Length ? bitsLeft : 8;
            var number = ParseNumber(host[range]);
            if (bitsLeft == 0 || number < 0 || number >= 1L << bits)
            {
                return null;
            }

            bitsLeft -= bits;
            address |= number << bitsLeft;
        }

        return string.Create(
            CultureInfo.InvariantCulture, $"{address >> 24}.{(byte)(address >> 16)}.{(byte)(address >> 8)}.{(byte)address}");
    }

    /// <summary>The value, or -1 when it is malformed or needs more than 32 bits.</summary>
    private static long ParseNumber(ReadOnlySpan<char> part)
    {
        var (radix, prefix) = part.StartsWith("0x") ? (16, 2) : part.StartsWith('0') ? (8, 1) : (10, 0);
        var value = 0L;
        foreach (var c in part[prefix..])
        {
            var digit = PercentEncoding.HexValue(c);
            value = (value * radix) + digit;
            if (digit < 0 || digit >= radix || value > uint.MaxValue)
            {
                return -1;
            }
        }

        return part.IsEmpty ? -1 : value;
    }
}
