using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace ActorStack.Cluster.Api;

/// <summary>Asks every request for the token, unless its route says that it holds no data, and keeps every response inert.</summary>
internal sealed class Gatekeeper(string token)
{
    private const string Scheme = "Bearer ";

    private readonly byte[] _expected = Hash(token);

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.CacheControl, headers["Referrer-Policy"]) = ("nosniff", "no-store", "no-referrer");
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";

        var offered = context.Request.Headers.Authorization.ToString();
        var hasToken = offered.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && CryptographicOperations.FixedTimeEquals(Hash(offered[Scheme.Length..].Trim()), _expected);
        if (hasToken || context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return next(context);
        }

        headers.WWWAuthenticate = "Bearer";
        throw new ApiProblem(StatusCodes.Status401Unauthorized, "Send the server's token as \"Authorization: Bearer TOKEN\".");
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
