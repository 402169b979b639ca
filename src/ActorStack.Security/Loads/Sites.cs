using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>
/// Compares hosts by registrable domain. It asks for the suffix list only when the answer depends on it, as loading it takes time.
/// </summary>
internal sealed class Sites(Func<EffectiveTldService> domains)
{
    public static string BaseDomain(WebUrl url, Func<EffectiveTldService> domains) =>
        url.HostSpan.IsEmpty ? url.Path : BaseDomain(url.Host, domains);

    /// <summary>The scheme and the registrable domain.</summary>
    public string Of(WebUrl url) => url.HostSpan.IsEmpty ? url.Scheme + ":" : $"{url.Scheme}://{BaseDomain(url.Host, domains)}";

    // https://html.spec.whatwg.org/#same-site
    public bool AreSame(WebUrl? first, WebUrl second) => first?.Scheme == second.Scheme && ShareDomain(first, second);

    public bool ShareDomain(WebUrl first, WebUrl second) =>
        !first.HostSpan.IsEmpty &&
            (first.HostSpan.SequenceEqual(second.HostSpan) || BaseDomain(first, domains) == BaseDomain(second, domains));

    /// <summary>Whether <paramref name="name"/> is <paramref name="host"/>, or a parent of it that is more than a public suffix.</summary>
    public bool IsSelfOrParent(string name, string host) =>
        name == host || (host.EndsWith("." + name, StringComparison.Ordinal) && name.Length >= BaseDomain(host, domains).Length);

    private static string BaseDomain(string host, Func<EffectiveTldService> domains) =>
        HostName.IsAddress(host) || !host.Contains('.') ? host : domains().TryGetBaseDomain(host, out var domain) ? domain : host;
}
