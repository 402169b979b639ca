using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using ActorStack.Core.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Principals;

/// <summary>The serialized form of a principal.</summary>
internal static class PrincipalJson
{
    private const int Version = 1;

    public static string Write(Principal principal)
    {
        var (kind, key, value) = principal switch
        {
            NullPrincipal opaque => ("null", "id", opaque.Id.ToString()),
            ContentPrincipal content => ("content", "domain", content.Domain),
            CertificatePrincipal holder => ("certificate", "certificate", Convert.ToBase64String(holder.Certificate.Span)),
            _ => ("system", "", null),
        };
        var json = new JsonObject { ["version"] = Version, ["kind"] = kind, ["job"] = principal.OriginAttributes.Job };
        if (value is not null)
        {
            json[key] = value;
        }

        if (principal.Url is { } url)
        {
            json["url"] = url.Href;
        }

        if (principal.Grants is { } grants)
        {
            json["capabilities"] = new JsonObject(grants.Select(grant => KeyValuePair.Create(grant.Key, (JsonNode?)Codes.Of(grant.Value))));
        }

        return json.ToJsonString();
    }

    public static Principal Read(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            var json = document.RootElement;
            if (json.GetProperty("version").GetInt32() != Version)
            {
                throw new FormatException("The principal was serialized by another version of ActorStack.");
            }

            var principal = ReadIdentity(json);
            if (json.TryGetProperty("capabilities", out var grants))
            {
                foreach (var grant in grants.EnumerateObject())
                {
                    principal =
                        principal.WithCapability(grant.Name, Codes.Parse<CapabilityState>(grant.Value.ToString()) ?? throw Malformed());
                }
            }

            return principal;
        }
        catch (Exception e) when (
            e is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException or CryptographicException)
        {
            throw Malformed(e);
        }
    }

    private static Principal ReadIdentity(JsonElement json)
    {
        string? Text(string name) => json.TryGetProperty(name, out var value) ? value.GetString() : null;

        var attributes = new OriginAttributes(Text("job") ?? "");
        var url = Text("url") is { } href ? WebUrl.TryParse(href) ?? throw Malformed() : null;
        switch (Text("kind"))
        {
            case "system":
                return Principal.System;
            case "null":
                return new NullPrincipal(Guid.Parse(Text("id") ?? ""), attributes);
            case "content" when url is not null && Principal.ForUrl(url) is ContentPrincipal:
                return new ContentPrincipal(url, attributes, Text("domain"));
            case "certificate":
                using (var certificate = X509CertificateLoader.LoadCertificate(Convert.FromBase64String(Text("certificate") ?? "")))
                {
                    return new CertificatePrincipal(certificate, url, attributes);
                }

            default:
                throw Malformed();
        }
    }

    private static FormatException Malformed(Exception? cause = null) => new("The text is not a serialized principal.", cause);
}
