using System.Text.RegularExpressions;

namespace ActorStack.Pages.Login;

internal static partial class Secrets
{
    /// <summary>
    /// A message without anything that the steps type, and without the queries of its URLs, where that could be in any encoding.
    /// </summary>
    public static string Hide(string message, IEnumerable<LoginStep> steps) =>
        steps.Select(step => step.Text).Where(text => text.Length > 0)
        .OrderByDescending(text => text.Length)
        .Aggregate(Query().Replace(message, ""), (text, secret) => text.Replace(secret, "***", StringComparison.Ordinal));

    [GeneratedRegex(@"(?<=https?://[^\s?]+)\?\S+")]
    private static partial Regex Query();
}
