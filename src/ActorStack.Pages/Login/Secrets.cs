using System.Text.RegularExpressions;

namespace ActorStack.Pages.Login;

internal static partial class Secrets
{
    private const int ShortestInsideWords = 4;

    /// <summary>
    /// A message without anything that the steps type, and without the queries of its URLs, where that could be in any encoding.
    /// </summary>
    public static string Hide(string message, IEnumerable<LoginStep> steps) =>
        steps.Select(step => step.Text).Where(text => text.Length > 0).OrderByDescending(text => text.Length)
            .Aggregate(Query().Replace(message, ""), Blank);

    // Blanking a letter or two inside known words would garble the message, and show which they are.
    private static string Blank(string message, string secret) => secret.Length < ShortestInsideWords
        ? Regex.Replace(message, $@"(?<!\w){Regex.Escape(secret)}(?!\w)", "***")
        : message.Replace(secret, "***", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<=https?://[^\s?]+)\?\S+")]
    private static partial Regex Query();
}
