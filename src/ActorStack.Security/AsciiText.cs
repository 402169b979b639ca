namespace ActorStack.Security;

/// <summary>Splits header values as the web's standards do, where only ASCII white space separates.</summary>
internal static class AsciiText
{
    private static readonly char[] Whitespace = [' ', '\t', '\n', '\f', '\r'];

    public static string[] Words(string text) => text.Split(Whitespace, StringSplitOptions.RemoveEmptyEntries);

    public static string Trim(string text) => text.Trim(Whitespace);

    /// <summary>The items of a list, trimmed, without the empty ones.</summary>
    public static IEnumerable<string> Items(string? list, char separator = ',') =>
        list is null ? [] : list.Split(separator).Select(Trim).Where(item => item.Length > 0);

    /// <summary>Text from a site, cut to a length that suits a message.</summary>
    public static string Cut(string text, int most) =>
        text.Length <= most ? text : string.Concat(text.AsSpan(0, char.IsHighSurrogate(text[most - 1]) ? most - 1 : most), "...");
}
