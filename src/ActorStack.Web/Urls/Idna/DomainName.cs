using System.Runtime.InteropServices;
using System.Text;
using static ActorStack.Web.Urls.Idna.CodePointTraits;

namespace ActorStack.Web.Urls.Idna;

/// <summary>UTS 46 with the options of https://url.spec.whatwg.org/#concept-domain-to-ascii.</summary>
internal static class DomainName
{
    /// <summary>Punycode takes quadratic time. DNS stops at 253 characters, so no reachable name comes near this.</summary>
    private const int MaxUnicodeLength = 2048;

    private const int ZeroWidthNonJoiner = 0x200C, ZeroWidthJoiner = 0x200D;

    private static ReadOnlySpan<int> AcePrefix => ['x', 'n', '-', '-'];

    /// <summary>The lower-case ASCII form of a domain, or null when it breaks a rule.</summary>
    public static string? ToAscii(string domain)
    {
        if (Ascii.IsValid(domain))
        {
            return domain.ToLowerInvariant();
        }

        if (domain.Length > MaxUnicodeLength)
        {
            return null;
        }

        var tables = UnicodeTables.Instance;
        var text = CollectionsMarshal.AsSpan(Nfc.Normalize(tables.Mapping.Apply(domain.EnumerateRunes().Select(rune => rune.Value))));
        var labels = new List<int[]>();
        foreach (var range in text.Split((int)'.'))
        {
            if (ToUnicode(text[range]) is not { } label || !IsValid(label, tables))
            {
                return null;
            }

            labels.Add(label);
        }

        var isBidi = labels.Exists(label => label.Any(c => tables.Has(c, RightToLeft | ArabicNumber)));
        return isBidi && !labels.TrueForAll(label => MeetsBidiRule(label, tables)) ? null : string.Join('.', labels.Select(Serialize));
    }

    private static bool IsAscii(ReadOnlySpan<int> label) => !label.ContainsAnyExceptInRange(0, 0x7F);

    private static int[]? ToUnicode(ReadOnlySpan<int> label)
    {
        if (!label.StartsWith(AcePrefix))
        {
            return [.. label];
        }

        var decoded = IsAscii(label) ? Punycode.Decode(label[AcePrefix.Length..])?.ToArray() : null;
        return decoded is null || IsAscii(decoded) || !Nfc.Normalize(decoded).SequenceEqual(decoded) ? null : decoded;
    }

    private static string Serialize(int[] label)
    {
        if (IsAscii(label))
        {
            return string.Concat(label.Select(c => (char)c));
        }

        var text = new StringBuilder("xn--");
        Punycode.Encode(label, text);
        return text.ToString();
    }

    private static bool IsValid(int[] label, UnicodeTables tables) =>
        label.Length == 0 || (!label.StartsWith(AcePrefix) && !tables.Has(label[0], Mark)
            && Enumerable.Range(0, label.Length).All(i => tables.Has(label[i], Valid) && MeetsJoinerRule(label, i, tables)));

    // RFC 5892, appendices A.1 and A.2.
    private static bool MeetsJoinerRule(int[] label, int index, UnicodeTables tables)
    {
        if (label[index] is not (ZeroWidthJoiner or ZeroWidthNonJoiner) || (index > 0 && tables.Has(label[index - 1], Virama)))
        {
            return true;
        }

        return label[index] == ZeroWidthNonJoiner
            && tables.Has(label.Take(index).LastOrDefault(c => !tables.Has(c, Transparent)), JoinsNext)
            && tables.Has(label.Skip(index + 1).FirstOrDefault(c => !tables.Has(c, Transparent)), JoinsPrevious);
    }

    // RFC 5893, section 2.
    private static bool MeetsBidiRule(int[] label, UnicodeTables tables)
    {
        if (label.Length == 0)
        {
            return true;
        }

        var mayEnd = EuropeanNumber | (tables.Has(label[0], RightToLeft) ? RightToLeft | ArabicNumber : LeftToRight);
        return tables.Has(label[0], LeftToRight | RightToLeft)
            && label.All(c => tables.Has(c, mayEnd | Neutral | NonSpacing))
            && tables.Has(label.Last(c => !tables.Has(c, NonSpacing)), mayEnd)
            && !(label.Any(c => tables.Has(c, EuropeanNumber)) && label.Any(c => tables.Has(c, ArabicNumber)));
    }
}
