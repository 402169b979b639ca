using System.Globalization;
using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Jobs;
using ActorStack.Crawler;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;
using ActorStack.Net.Cookies;
using ActorStack.Pages.Scripts;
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
    public static string ParseName(string? name) => name is null ? JobTable.NewName()
        : name.Length is > 0 and <= LongestName && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-') ? name
        : throw ApiProblem.BadRequest($"id must be 1 to {LongestName} lower-case letters, digits and hyphens.");

    public static T[] WithoutNulls<T>(string name, T[]? values) =>
        values is null || values.Any(value => value is null) ? throw ApiProblem.BadRequest($"{name} must be a list without null.") : values;

    public static JobSettings ParseSettings(JobRequest request)
    {
        if (request.PageScript is not null && OperatorScript.FindSyntaxError(request.PageScript) is { } problem)
        {
            throw ApiProblem.BadRequest($"pageScript cannot be parsed as JavaScript: {problem}");
        }

        (string Key, object? Value)[] named =
        [
            ("crawl.scope", request.Scope), ("crawl.include", request.Include), ("crawl.exclude", request.Exclude),
            ("crawl.depth", request.Depth), ("crawl.max-pages", request.MaxPages), ("crawl.per-host", request.PerHost),
            ("crawl.delay", request.Delay), ("crawl.archive.enabled", request.Archive), ("crawl.screenshots.enabled", request.Screenshots),
            ("crawl.scripts", request.PageScript is null ? request.Scripts : true), ("net.only-hosts", request.OnlyHosts),
        ];
        var settings = WithSession(new JobSettings { PageScript = request.PageScript }, request.Session ?? new SessionRequest());
        foreach (var (key, values) in request.Settings ?? [])
        {
            settings.Values[key] = WithoutNulls(key, values);
        }

        foreach (var (key, value) in named.Where(entry => entry.Value is not null))
        {
            settings.Values[key] = value is string[] list
                ? WithoutNulls(key, list)
                : [Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant()];
        }

        return settings;
    }

    public static JobSettings WithSession(JobSettings settings, SessionRequest session) => settings with
    {
        Cookies = Array.ConvertAll(WithoutNulls("cookies", session.Cookies), ParseCookie),
        Storage = Array.ConvertAll(WithoutNulls("storage", session.Storage), ParseStorage),
    };

    // Each character stands for one byte of the Cookie header.
    private static StoredCookie ParseCookie(CookieEntry cookie) =>
        cookie.Domain.Trim('.').Length == 0 || (cookie.Name + cookie.Value).Any(c => c is (< ' ' and not '\t') or '\x7f' or > '\xff' or ';')
            ? throw ApiProblem.BadRequest("Each cookie needs a domain, and a name and a value of Latin-1 without semicolons or controls.")
            : cookie.ToCookie();

    private static StorageItem ParseStorage(StorageEntry entry) => WebUrl.TryParse(entry.Origin) is { IsHttp: true } url
        ? new StorageItem(url.Origin.ToString(), entry.Area, entry.Key, entry.Value)
        : throw ApiProblem.BadRequest($"\"{entry.Origin}\" is not an origin such as https://example.org.");
}
