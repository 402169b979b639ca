using ActorStack.Net.Http;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;
using Jint;
using Jint.Native;

namespace ActorStack.Pages.Dom;

/// <summary>
/// The load behind <c>fetch</c>, <c>XMLHttpRequest</c> and beacons: what a script may send, and what it may see of the answer.
/// </summary>
internal static class ScriptFetch
{
    private const int MaxRequestBody = 8 << 20;

    // https://fetch.spec.whatwg.org/#forbidden-request-header
    private static readonly HashSet<string> Forbidden =
    [
        "accept-charset", "accept-encoding", "access-control-request-headers", "access-control-request-method", "connection",
        "content-length", "cookie", "cookie2", "date", "dnt", "expect", "host", "keep-alive", "origin", "referer", "set-cookie", "te",
        "trailer", "transfer-encoding", "upgrade", "user-agent", "via",
    ];

    private static readonly string[] SharedByDefault =
        ["cache-control", "content-language", "content-length", "content-type", "expires", "last-modified", "pragma"];

    /// <summary>Takes a request and a callback. Without the callback it blocks, and returns the response. A failure is null.</summary>
    public static object? Start(Call call)
    {
        var (window, callback) = (call.Window, call[1]);
        string Field(string name) => call.Option(0, name).ToString();
        var url = window.Resolve(Field("url")) ?? throw window.Error("TypeError", "The URL is malformed.");
        var info = window.InfoFor(Field("kind") switch
        {
            "xhr" => ContentPolicyType.XmlHttpRequest,
            "beacon" => ContentPolicyType.Beacon,
            _ => ContentPolicyType.Fetch,
        });
        info = info with
        {
            SecurityMode =
                Field("mode") switch { "no-cors" => SecurityMode.NoCors, "same-origin" => SecurityMode.SameOrigin, _ => SecurityMode.Cors },
            CookiePolicy = Field("credentials") switch
            {
                "include" => CookiePolicy.Include,
                "omit" => CookiePolicy.Omit,
                _ => CookiePolicy.SameOrigin,
            },
        };
        var load = window.Tab.Loads.StartAsync(url, info, RequestOf(call, Field("method"), info.SecurityMode == SecurityMode.NoCors));
        if (!callback.IsCallable())
        {
            return Filter(window, window.Tab.Budget.Wait(load));
        }

        window.Tab.Loop.After(window, load, response => window.Invoke(callback, JsValue.Undefined, Filter(window, response)));
        return null;
    }

    private static ScriptRequest RequestOf(Call call, string method, bool isNoCors)
    {
        var headers = Call.Items(call.Option(0, "headers"))
            .Select(pair => (Name: pair.Get(0).ToString().ToLowerInvariant(), Value: pair.Get(1).ToString()))
            .Where(header => !Forbidden.Contains(header.Name) && !header.Name.StartsWith("sec-", StringComparison.Ordinal)
                && !header.Name.StartsWith("proxy-", StringComparison.Ordinal))
            .Where(header => !isNoCors || Security.Cors.CorsRules.UnsafeHeaderNames([header]).Length == 0).ToList();
        var body = call.Option(0, "body").IsUint8Array() ? call.Option(0, "body").AsUint8Array() : [];
        if (!IsToken(method) || method.ToUpperInvariant() is "CONNECT" or "TRACE" or "TRACK"
            || (isNoCors && !Security.Cors.CorsRules.IsSafeMethod(method))
            || headers.Any(header => !IsToken(header.Name) || header.Value.Any(each => each is '\r' or '\n' or '\0' or > '\xFF'))
            || body.Length > MaxRequestBody)
        {
            throw call.Window.Error("TypeError", "The request's method, headers or size is not allowed.");
        }

        return new ScriptRequest(method, [.. headers.Select(header => new Header(header.Name, header.Value))], body);

        static bool IsToken(string text) => text.Length > 0
            && text.All(each => char.IsAsciiLetterOrDigit(each) || "!#$%&'*+-.^_`|~".Contains(each, StringComparison.Ordinal));
    }

    // https://fetch.spec.whatwg.org/#concept-filtered-response
    private static JsValue Filter(ScriptWindow window, PageResource response)
    {
        if (response.Failure is not null)
        {
            return JsValue.Null;
        }

        var tainting = response.Info.Tainting;
        var exposed =
            response.Headers.GetAll("Access-Control-Expose-Headers").SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
            .Concat(SharedByDefault).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var showsAll = tainting == Tainting.Basic || (exposed.Contains("*") && response.Info.CookiePolicy != CookiePolicy.Include);
        var headers = response.Headers.Where(header => !header.Is("Set-Cookie") && (showsAll || exposed.Contains(header.Name)));
        return tainting == Tainting.Opaque
            ? window.Bindings.Record(("type", "opaque"), ("url", ""), ("status", 0), ("redirected", false),
                ("headers", Array.Empty<string>()), ("body", Array.Empty<byte>()))
            : window.Bindings.Record(
                ("type", tainting == Tainting.Basic ? "basic" : "cors"), ("url", response.Url.WithoutFragment().Href),
                ("status", response.Status),
                ("redirected", !response.Info.RedirectChain.IsEmpty),
                ("headers", headers.Select(header => new[] { header.Name, header.Value })),
                ("body", response.Body));
    }
}
