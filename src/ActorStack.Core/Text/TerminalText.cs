using System.Text;

namespace ActorStack.Core.Text;

/// <summary>Keeps text from sites and files from acting on a terminal or a log.</summary>
internal static class TerminalText
{
    /// <summary>One line of text, in which control characters and direction overrides are written as escapes.</summary>
    public static string Clean(string text)
    {
        if (!text.Any(IsActive))
        {
            return text;
        }

        var clean = new StringBuilder();
        foreach (var c in text)
        {
            clean.Append(IsActive(c) ? $"\\u{(int)c:x4}" : c.ToString());
        }

        return clean.ToString();
    }

    private static bool IsActive(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
