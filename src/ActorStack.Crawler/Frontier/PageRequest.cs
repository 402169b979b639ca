using System.Text.Json;
using System.Text.Json.Serialization;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Frontier;

/// <summary>
/// What makes a script's request more than a link to its URL. It is stored with the URL's row and is part of that row's key, so each
/// distinct request is sent once. The origin is that of a request under CORS, whose answer may depend on it.
/// </summary>
internal sealed record PageRequest(string Method, Header[] Headers, byte[] Body, ContentPolicyType Type, CookiePolicy Cookies,
    string? Origin)
{
    [JsonIgnore]
    public bool IsPlain => this is { Method: "GET", Headers: [], Origin: null, Cookies: not CookiePolicy.Omit };

    public static PageRequest Of(LoadHop hop) => new(
        hop.Method,
        [.. hop.Headers],
        hop.Body.ToArray(),
        hop.Info.Type,
        hop.Info.CookiePolicy,
        hop.Info.Tainting == Tainting.Cors ? hop.Info.Requester.Origin : null);

    public static PageRequest? Parse(string? json) => json is null ? null : JsonSerializer.Deserialize<PageRequest>(json);

    /// <summary>The text that a row's key is made from.</summary>
    public string IdentityAt(string href) => IsPlain ? href : $"{href} {ToJson()}";

    public string ToJson() => JsonSerializer.Serialize(this);

    /// <summary>The load that sends it. The page's own channel has checked it, and checks the stored answer too.</summary>
    public LoadRequest ApplyTo(LoadRequest request)
    {
        var link = request.Info!;
        var source = Origin is null || Origin == link.Requester.Origin ? link.Referrer : WebUrl.TryParse(Origin);
        var info = source is null
            ? LoadInfo.ForStranger(Type, link.OriginAttributes) with { IsStoreOnly = true }
            : LoadInfo.ForLink(source, Type, link.ReferrerPolicy, link.OriginAttributes);
        return request with
        {
            Method = Method,
            Headers = [.. Headers],
            Body = Body,
            Info = info with { SecurityMode = Origin is null ? SecurityMode.NoCors : SecurityMode.Cors, CookiePolicy = Cookies },
        };
    }
}
