using System.Globalization;
using System.Net;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>Hosts that are reached directly, written as in <c>no_proxy</c>.</summary>
internal static class ProxyBypass
{
    /// <summary>
    /// A rule is <c>*</c>, <c>&lt;local&gt;</c> for names without a dot, a CIDR range, or a host with an optional port. A name covers its
    /// subdomains, with or without a leading <c>.</c> or <c>*.</c>. No name is looked up to match a range.
    /// </summary>
    public static bool Matches(string rule, WebUrl url)
    {
        if (rule is "*" or "<local>")
        {
            return rule == "*" || (url.Address is null && !url.HostSpan.Contains('.'));
        }

        if (IPNetwork.TryParse(rule, out var range))
        {
            return url.Address is { } inRange && range.Contains(inRange);
        }

        var colon = rule.LastIndexOf(':');
        if (colon > 0 && (rule[colon - 1] == ']' || rule.IndexOf(':', StringComparison.Ordinal) == colon))
        {
            return rule[(colon + 1)..] == url.EffectivePort.ToString(CultureInfo.InvariantCulture) && Matches(rule[..colon], url);
        }

        return url.Address is { } address
            ? IPAddress.TryParse(rule, out var named) && named.Equals(address)
            : EffectiveTldService.HasRootDomain(url.HostSpan.TrimEnd('.'), rule.TrimStart('*').Trim('.').ToLowerInvariant());
    }
}
