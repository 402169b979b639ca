using System.Text.RegularExpressions;
using ActorStack.Web.Urls;

namespace ActorStack.Archives.Cdxj;

/// <summary>
/// The sort key of a URL. It must be the one that replay software computes, so it follows their practice and not only the specification.
/// </summary>
internal static partial class Surt
{
    public static string Of(string url)
    {
        if (WebUrl.TryParse(url.ToLowerInvariant()) is not { IsHttp: true } parsed)
        {
            return url.Replace(" ", "%20", StringComparison.Ordinal);
        }

        var host = string.Join(',', Enumerable.Reverse(LeadingWww().Replace(parsed.Host, "").Split('.')));
        var query = string.IsNullOrEmpty(parsed.Query) ? "" : "?" + string.Join('&', parsed.Query.Split('&').Order(StringComparer.Ordinal));
        return $"{host}{parsed.Authority[parsed.Host.Length..]}){parsed.Path}{query}";
    }

    [GeneratedRegex(@"^www\d*\.")]
    private static partial Regex LeadingWww();
}
