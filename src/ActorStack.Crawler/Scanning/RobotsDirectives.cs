namespace ActorStack.Crawler.Scanning;

/// <summary>What a robots meta element or an X-Robots-Tag header asks. Combine two with <c>|</c>.</summary>
[Flags]
internal enum RobotsDirectives
{
    /// <summary>Nothing is asked.</summary>
    None = 0,

    /// <summary>Keep the page out of search indexes.</summary>
    NoIndex = 1,

    /// <summary>Do not follow its hyperlinks.</summary>
    NoFollow = 2,

    /// <summary>Do not offer a stored copy.</summary>
    NoArchive = 4,
}

internal static class RobotsDirectivesSyntax
{
    extension(RobotsDirectives)
    {
        /// <summary>Reads X-Robots-Tag values. In each, <c>name:</c> addresses the directives after it to that crawler alone.</summary>
        public static RobotsDirectives FromHeader(IEnumerable<string> values, string productToken)
        {
            var result = RobotsDirectives.None;
            foreach (var value in values)
            {
                var applies = true;
                foreach (var item in value.Split(','))
                {
                    // The time of day in an unavailable_after date has a colon too, but never a single word before it.
                    var name = item[..Math.Max(item.IndexOf(':'), 0)].Trim();
                    var namesCrawler = name.Length > 0 && !name.Contains(' ') && !TakesValue(name);
                    applies = namesCrawler ? name == "*" || IsAddressedTo(name, productToken) : applies;
                    result |= applies ? RobotsDirectives.FromContent(namesCrawler ? item[(item.IndexOf(':') + 1)..] : item) : default;
                }
            }

            return result;
        }

        /// <summary>Reads the content of a robots meta element.</summary>
        public static RobotsDirectives FromContent(string content)
        {
            var (result, previous) = (RobotsDirectives.None, "");
            foreach (var word in content.ToLowerInvariant().Split([',', ';', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
            {
                result |= word switch
                {
                    "noindex" => RobotsDirectives.NoIndex,
                    "nofollow" => RobotsDirectives.NoFollow,
                    "noarchive" or "nocache" => RobotsDirectives.NoArchive,
                    "none" when !previous.EndsWith(':') => RobotsDirectives.NoIndex | RobotsDirectives.NoFollow,
                    _ => RobotsDirectives.None,
                };
                previous = word;
            }

            return result;
        }
    }

    public static bool IsAddressedTo(string name, string productToken) =>
        name.Equals("robots", StringComparison.OrdinalIgnoreCase) || name.Equals(productToken, StringComparison.OrdinalIgnoreCase);

    private static bool TakesValue(string name) =>
        name.StartsWith("max-", StringComparison.OrdinalIgnoreCase) || name.Equals("unavailable_after", StringComparison.OrdinalIgnoreCase);
}
