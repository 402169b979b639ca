using System.Text.RegularExpressions;

namespace ActorStack.Crawler.Rules;

/// <summary>The operator's regular expressions, which run against URLs that sites choose and so must not be able to run away.</summary>
internal static class UrlPattern
{
    private static readonly TimeSpan BacktrackingLimit = TimeSpan.FromMilliseconds(250);

    public static Regex? TryParse(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking);
        }
        catch (NotSupportedException)
        {
            // Look-arounds and back-references need the backtracking engine.
            return new Regex(pattern, RegexOptions.None, BacktrackingLimit);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The first pattern that matches. One that runs out of time counts as <paramref name="onTimeout"/>.</summary>
    public static Regex? FirstMatch(Regex[] patterns, string href, bool onTimeout)
    {
        foreach (var pattern in patterns)
        {
            try
            {
                if (pattern.IsMatch(href))
                {
                    return pattern;
                }
            }
            catch (RegexMatchTimeoutException)
            {
                if (onTimeout)
                {
                    return pattern;
                }
            }
        }

        return null;
    }
}
