using System.Globalization;
using ActorStack.Cluster.Jobs;
using ActorStack.Crawler;
using ActorStack.Crawler.Rules;
using ActorStack.Web.Urls;

namespace ActorStack.Cluster.Api;

/// <summary>Checks what a caller asks of a job.</summary>
internal static class JobRequests
{
    private const int LongestName = 64;

    /// <summary>A URL from a caller, who is a stranger to this node's network and files.</summary>
    public static WebUrl ParseUrl(string? text) => TypedUrl.Parse(text ?? "", out var problem) switch
    {
        null => throw ApiProblem.BadRequest($"\"{text}\" is not a URL: {problem}"),
        { IsHttp: false } => throw ApiProblem.BadRequest($"\"{text}\" is not an http or https URL."),
        { HasCredentials: true } url =>
            throw ApiProblem.BadRequest($"{url.WithoutCredentials()} came with credentials, which a server does not keep. Send cookies."),
        var url => url,
    };

    public static List<SeedEntry> ParseSeeds(string[]? seeds) => seeds is [_, ..]
        ? [.. seeds.Select(text => SeedEntry.Of(new Seed(ParseUrl(text))))]
        : throw ApiProblem.BadRequest("seeds must hold at least one URL.");

    // It becomes the name of a folder.
    public static string? ParseName(string? name) =>
        name is null || (name.Length is > 0 and <= LongestName && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-'))
            ? name
            : throw ApiProblem.BadRequest($"id must be 1 to {LongestName} lower-case letters, digits and hyphens.");

    public static string[] WithoutNulls(string name, string[]? values) =>
        values is null || values.Any(value => value is null) ? throw ApiProblem.BadRequest($"{name} must be a list of strings.") : values;

    public static JobSettings ParseSettings(JobRequest request)
    {
        (string Key, object? Value)[] named =
        [
            ("crawl.scope", request.Scope), ("crawl.include", request.Include), ("crawl.exclude", request.Exclude), ("crawl.depth", request.Depth),
            ("crawl.max-pages", request.MaxPages), ("crawl.per-host", request.PerHost), ("crawl.delay", request.Delay),
            ("crawl.archive.enabled", request.Archive), ("crawl.screenshots.enabled", request.Screenshots),
            ("crawl.scripts", request.Scripts), ("net.only-hosts", request.OnlyHosts),
        ];
        var settings = new JobSettings { Cookies = request.Cookies ?? [] };
        if (settings.Cookies.Any(cookie => cookie is not { Name: not null, Value: not null, Domain.Length: > 0, Path: not null }
            || (cookie.Name + cookie.Value).Any(c => char.IsControl(c) || c == ';')))
        {
            throw ApiProblem.BadRequest("Each cookie needs a name, a value and a domain, without semicolons or control characters.");
        }

        foreach (var (key, value) in (request.Settings ?? []).Select(entry => (entry.Key, (object?)entry.Value))
            .Concat(named.Where(entry => entry.Value is not null)))
        {
            settings.Values[key] = value is string[] or null
                ? WithoutNulls(key, value as string[])
                : [Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant()];
        }

        return settings;
    }
}
