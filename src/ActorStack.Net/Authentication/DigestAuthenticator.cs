using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Net.Connections;
using ActorStack.Net.Http;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Authentication;

/// <summary>
/// Turns a request's Basic credentials into Digest for an origin that asks for that. It works below the cache and the recorder, so they
/// see one exchange, and one <c>Authorization</c> header for each user.
/// </summary>
internal sealed class DigestAuthenticator
{
    private const string Basic = "Basic ";
    private const int MaxOrigins = 10_000;

    private readonly ConcurrentDictionary<(Origin, OriginAttributes), DigestChallenge> _challenges = new();

    public static Credentials? CredentialsOf(OutgoingRequest request) =>
        request["Authorization"] is { } header && header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase) &&
        Base64.IsValid(header.AsSpan(Basic.Length)) &&
        Encoding.Latin1.GetString(Convert.FromBase64String(header[Basic.Length..])).Split(':', 2) is [var user, var password]
            ? new Credentials(user, password)
            : null;

    /// <summary>Answers the origin's last challenge, and sends the request once more if the server replies with another.</summary>
    public async ValueTask<WireResponse> SendAsync(
        OutgoingRequest request, Credentials credentials, Func<OutgoingRequest, ValueTask<WireResponse>> send)
    {
        var key = (request.Hop.Url.Origin, request.Hop.Info.OriginAttributes);
        var known = _challenges.GetValueOrDefault(key);
        var response = await send(Answering(known, request, credentials));
        if (response.Head.Status != 401)
        {
            return response;
        }

        var offered = DigestChallenge.Choose(response.Head.Headers.GetAll("WWW-Authenticate"));
        if (offered?.Repeats(known) ?? known is null)
        {
            // The server has had what it asks for, so the credentials are wrong.
            return response;
        }

        await response.Body.CloseAsync(null);
        Remember(key, offered);
        request.Hop.Explain?.Invoke("auth", $"trying again with {(offered is null ? "Basic" : "Digest")}");
        return await send(Answering(offered, request, credentials));
    }

    private static OutgoingRequest Answering(DigestChallenge? challenge, OutgoingRequest request, Credentials credentials)
    {
        if (challenge is null)
        {
            return request;
        }

        var hop = request.Hop;
        var clientNonce = RandomNumberGenerator.GetHexString(32, lowercase: true);
        var answer = challenge.Answer(credentials, hop.Method, hop.Url.PathAndQuery, hop.Body.Span, clientNonce);
        var answering = new OutgoingRequest(hop);
        foreach (var header in request.Headers)
        {
            answering.Add(header.Name, header.Is("Authorization") ? answer : header.Value, recorded: null);
        }

        return answering;
    }

    private void Remember((Origin, OriginAttributes) key, DigestChallenge? challenge)
    {
        if (_challenges.Count >= MaxOrigins)
        {
            _challenges.Clear();
        }

        if (challenge is null)
        {
            _challenges.TryRemove(key, out _);
        }
        else
        {
            _challenges[key] = challenge;
        }
    }
}
