using System.Globalization;

namespace ActorStack.Web.Urls;

/// <summary>IPv6 addresses. The framework's parser takes zones and its serializer writes dotted tails; URLs have neither.</summary>
internal static class IPv6Host
{
    private const int Pieces = 8;

    /// <summary>The shortest form, in brackets, or null when the text is not an address.</summary>
    public static string? Normalize(ReadOnlySpan<char> text)
    {
        var gap = text.IndexOf("::");
        var head = ParsePieces(gap < 0 ? text : text[..gap], endsAddress: gap < 0);
        var tail = gap < 0 ? [] : ParsePieces(text[(gap + 2)..], endsAddress: true);
        if (head is null || tail is null || (gap < 0 ? head.Count != Pieces : head.Count + tail.Count >= Pieces))
        {
            return null;
        }

        return Serialize([.. head, .. new int[Pieces - head.Count - tail.Count], .. tail]);
    }

    private static List<int>? ParsePieces(ReadOnlySpan<char> text, bool endsAddress)
    {
        var pieces = new List<int>();
        if (text.IsEmpty)
        {
            return pieces;
        }

        foreach (var range in text.Split(':'))
        {
            var piece = text[range];
            if (endsAddress && range.End.Value == text.Length && IPv4Host.IsDottedDecimal(piece))
            {
                var bytes = System.Net.IPAddress.Parse(piece).GetAddressBytes();
                pieces.AddRange((bytes[0] << 8) | bytes[1], (bytes[2] << 8) | bytes[3]);
            }
            else if (piece.Length <= 4 && !piece.Contains('\0') && int.TryParse(piece, NumberStyles.AllowHexSpecifier, null, out var value))
            {
                pieces.Add(value);
            }
            else
            {
                return null;
            }
        }

        return pieces;
    }

    private static string Serialize(int[] pieces)
    {
        var (gapStart, gapLength) = (0, 0);
        for (var (i, run) = (0, 0); i < Pieces; i++)
        {
            run = pieces[i] == 0 ? run + 1 : 0;
            (gapStart, gapLength) = run > gapLength ? (i - run + 1, run) : (gapStart, gapLength);
        }

        return gapLength < 2 ? $"[{Join(pieces)}]" : $"[{Join(pieces[..gapStart])}::{Join(pieces[(gapStart + gapLength)..])}]";

        static string Join(int[] part) => string.Join(':', part.Select(piece => piece.ToString("x", CultureInfo.InvariantCulture)));
    }
}
