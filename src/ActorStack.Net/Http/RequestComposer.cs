using System.Collections.Frozen;
using System.Globalization;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>
/// Chooses the headers of a request. The caller's come first and win; then credentials, the security stack's and the defaults.
/// </summary>
internal sealed class RequestComposer(NetworkStack stack)
{
    private static readonly FrozenSet<string> TransportHeaders = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Host", "Content-Length", "Transfer-Encoding", "Connection", "Keep-Alive", "Upgrade", "Expect", "TE", "Proxy-Authorization");

    public static bool IsTransportHeader(string name) => TransportHeaders.Contains(name);

    public OutgoingRequest Compose(LoadHop hop)
    {
        if (!HttpSyntax.IsToken(hop.Method) || hop.Method.Equals("CONNECT", StringComparison.OrdinalIgnoreCase))
        {
            throw new LoadException(LoadError.InvalidRequest, $"\"{hop.Method}\" is not a method that can be sent.");
        }

        var request = new OutgoingRequest(hop);
        request.Add("Host", hop.Url.Authority);
        foreach (var header in hop.Headers.Span)
        {
            if (!IsTransportHeader(header.Name))
            {
                var isSecret = header.Is("Authorization") || header.Is("Cookie");
                request.Add(header.Name, header.Value, recorded: isSecret ? null : header.Value);
            }
        }

        var access = hop.Has(LoadFlags.Anonymous) ? default : stack.Security.CookieAccess(hop.Url, hop.Info);
        if (!hop.Has(LoadFlags.Anonymous) && hop.Info.CookiePolicy != CookiePolicy.Omit)
        {
            AddCredentials(request);
        }

        if (access.Allowed)
        {
            request.Cookies = new CookieRequest(hop.Url, access.IsSameSite, access.IsTopLevelNavigation, hop.Method);
            AddCookies(request, request.Cookies);
        }

        request.AddIfAbsent("User-Agent", stack.Options.UserAgent);
        request.AddIfAbsent("Accept", AcceptFor(hop.Info.Type));
        request.AddIfAbsent("Accept-Language", stack.Options.AcceptLanguage);

        // A range of a compressed body could not be decoded.
        request.AddIfAbsent("Accept-Encoding", request["Range"] is null ? ContentDecoding.Accepted : "identity");
        foreach (var (name, value) in stack.Security.RequestHeaders(hop.Url, hop.Method, hop.Info))
        {
            request.AddIfAbsent(name, value);
        }

        if (!hop.Body.IsEmpty || hop.Method is "POST" or "PUT" or "PATCH")
        {
            request.Add("Content-Length", hop.Body.Length.ToString(CultureInfo.InvariantCulture));
        }

        return request;
    }

    private void AddCredentials(OutgoingRequest request)
    {
        var (url, info) = (request.Hop.Url, request.Hop.Info);
        if (info.CookiePolicy == CookiePolicy.SameOrigin && info.Tainting != Tainting.Basic)
        {
            return;
        }

        if (url.HasCredentials && request["Authorization"] is null)
        {
            var basic = OriginHeaders.Basic(PercentEncoding.DecodeToString(url.Username), PercentEncoding.DecodeToString(url.Password));
            request.Add("Authorization", basic, recorded: null);
        }

        foreach (var header in stack.OriginHeaders.For(url, info.OriginAttributes))
        {
            if (request[header.Name] is null)
            {
                request.Add(header.Name, header.Value, recorded: null);
            }
        }
    }

    private void AddCookies(OutgoingRequest request, CookieRequest context)
    {
        if (stack.Cookies.Select(context, request.Hop.Info.OriginAttributes) is { Count: > 0 } cookies)
        {
            var fromServers = CookieJar.Format(cookies.Where(cookie => cookie.SuppliedHash is null));
            request.AddCookies(CookieJar.Format(cookies), recorded: fromServers.Length > 0 ? fromServers : null);
            request.Hop.Explain?.Invoke("cookies", $"sending {cookies.Count}");
        }
    }

    // https://fetch.spec.whatwg.org/#concept-fetch, with only the image formats that the renderer reads.
    private static string AcceptFor(ContentPolicyType type) => type switch
    {
        ContentPolicyType.Document or ContentPolicyType.Subdocument => "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
        ContentPolicyType.Image or ContentPolicyType.ImageSet => "image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5",
        ContentPolicyType.Stylesheet => "text/css,*/*;q=0.1",
        _ => "*/*",
    };
}
