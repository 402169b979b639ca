using System.Buffers;

namespace ActorStack.Web.Urls;

/// <summary>Scheme syntax, and the schemes that the URL Standard calls special.</summary>
internal static class Schemes
{
    private static readonly SearchValues<char> SchemeCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.");

    public static bool IsSpecial(string scheme) => scheme is "http" or "https" or "ws" or "wss" or "ftp" or "file";

    public static int? DefaultPort(string scheme) => scheme switch
    {
        "http" or "ws" => 80,
        "https" or "wss" => 443,
        "ftp" => 21,
        _ => null,
    };

    /// <summary>The length of the scheme that <paramref name="text"/> starts with, without its colon; 0 when there is none.</summary>
    public static int LengthIn(ReadOnlySpan<char> text)
    {
        var end = text.IndexOfAnyExcept(SchemeCharacters);
        return end > 0 && text[end] == ':' && char.IsAsciiLetter(text[0]) ? end : 0;
    }
}
