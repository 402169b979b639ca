using System.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>Where a redirect leads.</summary>
internal static class RedirectTarget
{
    // https://fetch.spec.whatwg.org/#concept-response-location-url
    public static WebUrl? Resolve(ResponseHead head, WebUrl from, out string problem)
    {
        var locations = head.Headers.GetAll("Location").Where(location => location.Length > 0).ToList();
        var target = ResolveHeader(locations[0], from);
        if (target is null || locations.Skip(1).Any(other => ResolveHeader(other, from) != target))
        {
            problem = target is null ? "The Location of the redirect is not a URL." : "The redirect has Location headers that disagree.";
            return null;
        }

        problem = "";
        return target.Fragment is null && from.Fragment is { } fragment ? target.WithFragment("#" + fragment) : target;
    }

    /// <summary>Resolves a URL from a header. Bytes beyond ASCII go back to the server as they came, whatever their encoding.</summary>
    public static WebUrl? ResolveHeader(string value, WebUrl from) => WebUrl.TryParse(
        Ascii.IsValid(value) ? value : string.Concat(value.Select(c => char.IsAscii(c) ? c.ToString() : $"%{(int)c:X2}")), from);
}
