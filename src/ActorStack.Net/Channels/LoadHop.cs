using ActorStack.Net.Http;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Channels;

/// <summary>One request of a channel: the first, or the one that a redirect led to.</summary>
public sealed class LoadHop
{
    private static readonly string[] BodyHeaders = ["Content-Encoding", "Content-Language", "Content-Location", "Content-Type"];
    private static readonly string[] OriginHeaders = ["Authorization", "Cookie"];

    internal LoadHop(Channel channel, WebUrl url, string method, HeaderList headers, ReadOnlyMemory<byte> body, LoadInfo info) =>
        (Channel, Url, Method, Headers, Body, Info) = (channel, url, method, headers, body, info);

    /// <summary>The channel that makes the request.</summary>
    public Channel Channel { get; }

    /// <summary>The URL to load.</summary>
    public WebUrl Url { get; }

    /// <summary>The method, which a redirect may have changed to GET.</summary>
    public string Method { get; }

    /// <summary>The caller's headers, less those that redirects have dropped.</summary>
    public HeaderList Headers { get; }

    /// <summary>The body to send.</summary>
    public ReadOnlyMemory<byte> Body { get; }

    /// <summary>Who asks for the load, with the redirects so far.</summary>
    public LoadInfo Info { get; internal set; }

    internal Action<string, string>? Explain => Channel.Callbacks.Explain is null ? null : Tell;

    internal LoadLimits Limits => Channel.Limits;

    internal bool Has(LoadFlags flags) => (Channel.Flags & flags) != 0;

    internal void Report(LoadStatus status)
    {
        if (!Has(LoadFlags.Background) && Channel.Callbacks.OnStatus is { } onStatus)
        {
            Notify(onStatus, Channel, status);
        }
    }

    // https://fetch.spec.whatwg.org/#http-redirect-fetch
    internal LoadHop After(Redirect redirect)
    {
        var (method, headers, body) = (Method, Headers, Body);
        if ((redirect.Response?.Status, Method) is (301 or 302, "POST") or (303, not ("GET" or "HEAD")))
        {
            (method, headers, body) = ("GET", headers.Without(BodyHeaders), default);
        }

        // An upgrade to https stays on the same host, and the request has not been anywhere yet.
        if (redirect.Response is not null && redirect.To.Origin != Url.Origin)
        {
            headers = headers.Without(OriginHeaders);
        }

        var info = Info.AfterRedirect(Url, isInternal: redirect.Response is null, redirect.Response?.Headers["Referrer-Policy"]);
        return new LoadHop(Channel, redirect.To, method, headers, body, info);
    }

    private void Tell(string topic, string line) => Notify(Channel.Callbacks.Explain!, topic, line);

    // These are called in the middle of work that holds connections, so an exception ends the load by the same road as a cancel.
    private void Notify<T1, T2>(Action<T1, T2> callback, T1 first, T2 second)
    {
        try
        {
            callback(first, second);
        }
        catch (Exception e)
        {
            Channel.Cancel(LoadFailure.From(e));
        }
    }
}
