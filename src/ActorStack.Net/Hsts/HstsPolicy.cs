using System.Globalization;

namespace ActorStack.Net.Hsts;

/// <summary>A host, as one job knows it.</summary>
internal readonly record struct HstsHost(string Job, string Name);

/// <summary>What a host has asked for by <c>Strict-Transport-Security</c>.</summary>
internal sealed record HstsPolicy(DateTimeOffset Expires, bool IncludesSubdomains)
{
    private const double MaxSeconds = 2 * 366 * 86400;

    // https://www.rfc-editor.org/rfc/rfc6797#section-6.1
    public static HstsPolicy? Parse(string header, DateTimeOffset now)
    {
        var directives = header.Split(';').Select(directive => directive.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToLookup(pair => pair[0], pair => pair.ElementAtOrDefault(1)?.Trim('"'), StringComparer.OrdinalIgnoreCase);
        var subdomains = directives["includeSubDomains"].Count();
        return subdomains <= 1 && directives["max-age"].ToList() is [[_, ..] age] && age.All(char.IsAsciiDigit)
            ? new HstsPolicy(now.AddSeconds(Math.Min(double.Parse(age, CultureInfo.InvariantCulture), MaxSeconds)), subdomains == 1)
            : null;
    }

    /// <summary>A site repeats its header in every response. One that adds less than a hundredth to the time left is not news.</summary>
    public bool OnlyRepeats(HstsPolicy known, DateTimeOffset now) =>
        IncludesSubdomains == known.IncludesSubdomains && Expires >= known.Expires && Expires - known.Expires <= (Expires - now) / 100;
}
