using ActorStack.Web.Urls;

namespace ActorStack.Pages.Dom;

/// <summary>The parts of a URL as <c>URL</c>, <c>location</c> and links show and set them.</summary>
internal static class UrlParts
{
    public static Dictionary<string, (Func<WebUrl, string> Get, Func<WebUrl, string, WebUrl> Set)> All { get; } = new()
    {
        ["origin"] = (url => url.Origin.ToString(), (url, _) => url),
        ["protocol"] = (url => $"{url.Scheme}:", (url, value) => url.WithScheme(value)),
        ["username"] = (url => url.Username, (url, value) => url.WithUsername(value)),
        ["password"] = (url => url.Password, (url, value) => url.WithPassword(value)),
        ["host"] = (url => url.Authority, (url, value) => url.WithAuthority(value)),
        ["hostname"] = (url => url.Host, (url, value) => url.WithHost(value)),
        ["port"] = (url => $"{url.Port}", (url, value) => url.WithPort(value)),
        ["pathname"] = (url => url.Path, (url, value) => url.WithPath(value)),
        ["search"] = (url => url.Query is { Length: > 0 } query ? $"?{query}" : "", (url, value) => url.WithQuery(value)),
        ["hash"] = (url => url.Fragment is { Length: > 0 } fragment ? $"#{fragment}" : "", (url, value) => url.WithFragment(value)),
    };

    public static WebInterface WithUrlParts(this WebInterface target, Func<Call, WebUrl?> read, Action<Call, WebUrl> write) =>
        All.Aggregate(target, (_, part) => target.Property(part.Key, call => read(call) is { } url ? part.Value.Get(url) : "", call =>
        {
            if (read(call) is { } url)
            {
                write(call, part.Value.Set(url, call.Text(0)));
            }
        }));
}
