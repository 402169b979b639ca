using System.Globalization;

namespace ActorStack.Security.Cors;

/// <summary>What the answer to a preflight allows, and until when.</summary>
internal sealed record PreflightGrant(HashSet<string> Methods, HashSet<string> Headers, DateTimeOffset ExpiresAt)
{
    private const int DefaultSeconds = 5;
    private const int MaxSeconds = 7200;

    public static PreflightGrant Read(HeaderLookup headers, DateTimeOffset now) => new(
        [.. AsciiText.Items(headers("Access-Control-Allow-Methods"))],
        [.. AsciiText.Items(headers("Access-Control-Allow-Headers")).Select(name => name.ToLowerInvariant())],
        now.AddSeconds(long.TryParse(headers("Access-Control-Max-Age"), CultureInfo.InvariantCulture, out var seconds)
            ? Math.Clamp(seconds, 0, MaxSeconds)
            : DefaultSeconds));

    /// <summary>
    /// What of a request is not allowed, or null. A wildcard covers neither a request with credentials nor Authorization.
    /// </summary>
    public string? FindMissing(string method, string[] unsafeHeaders, bool withCredentials)
    {
        if (!CorsRules.IsSafeMethod(method) && !Methods.Contains(method) && (withCredentials || !Methods.Contains("*")))
        {
            return $"the method {method}";
        }

        var anyHeader = !withCredentials && Headers.Contains("*");
        return Array.Find(unsafeHeaders, name => !Headers.Contains(name) && (!anyHeader || name == "authorization")) is { } missing
            ? $"the header {missing}"
            : null;
    }
}
