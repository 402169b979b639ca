using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>Changes the proxies that the settings or the PAC file chose.</summary>
public interface IProxyFilter
{
    /// <summary>Returns the ways to reach a URL, in the order to try them. None fails the load. It must not block.</summary>
    IReadOnlyList<ProxyInfo> Apply(WebUrl url, IReadOnlyList<ProxyInfo> proxies);
}
