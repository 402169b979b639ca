using ActorStack.Core.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>https://w3c.github.io/webappsec-referrer-policy/</summary>
internal static class Referrers
{
    public const int MaxLength = 4096;

    /// <summary>The last policy that a <c>Referrer-Policy</c> header names, so that sites can list fallbacks first.</summary>
    public static ReferrerPolicy? ParseHeader(string? header) =>
        AsciiText.Items(header).Select(ParseAttribute).LastOrDefault(policy => policy is not null);

    /// <summary>The value of a <c>referrerpolicy</c> attribute.</summary>
    public static ReferrerPolicy? ParseAttribute(string? value) =>
        value is null ? null : Codes.Parse<ReferrerPolicy>(value.ToLowerInvariant());

    /// <summary>The content of <c>meta name=referrer</c>, which also takes four old words.</summary>
    public static ReferrerPolicy? ParseMeta(string content) => AsciiText.Trim(content).ToLowerInvariant() switch
    {
        "never" => ReferrerPolicy.NoReferrer,
        "default" => ReferrerPolicy.StrictOriginWhenCrossOrigin,
        "always" => ReferrerPolicy.UnsafeUrl,
        "origin-when-crossorigin" => ReferrerPolicy.OriginWhenCrossOrigin,
        var token => ParseAttribute(token),
    };

    /// <summary>The <c>Referer</c> of a request to <paramref name="target"/>, or null for none.</summary>
    public static string? Determine(WebUrl? source, ReferrerPolicy policy, WebUrl target)
    {
        if (source is not { IsHttp: true })
        {
            return null;
        }

        var sameOrigin = source.HasOriginOf(target);
        var downgrade = !sameOrigin && source.IsPotentiallyTrustworthy() && !target.IsPotentiallyTrustworthy();
        bool? whole = policy switch
        {
            ReferrerPolicy.UnsafeUrl => true,
            ReferrerPolicy.Origin => false,
            ReferrerPolicy.OriginWhenCrossOrigin => sameOrigin,
            ReferrerPolicy.SameOrigin when sameOrigin => true,
            ReferrerPolicy.NoReferrerWhenDowngrade when !downgrade => true,
            ReferrerPolicy.StrictOrigin when !downgrade => false,
            ReferrerPolicy.StrictOriginWhenCrossOrigin when !downgrade => sameOrigin,
            _ => null,
        };
        return whole is null ? null
            : whole.Value && source.WithoutSecrets() is { Length: <= MaxLength } url ? url
            : source.SerializeOrigin() + "/";
    }
}
