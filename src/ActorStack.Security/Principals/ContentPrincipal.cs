using ActorStack.Security.Loads;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Principals;

/// <summary>Content from one origin: a scheme, a host and a port. Each local file is an origin of its own.</summary>
internal sealed class ContentPrincipal : Principal
{
    internal ContentPrincipal(WebUrl url, OriginAttributes attributes, string? domain = null)
        : base(attributes) => (Url, Domain) = (url, domain);

    /// <inheritdoc/>
    public override WebUrl Url { get; }

    /// <inheritdoc/>
    public override string Origin => Url.SerializeOrigin();

    /// <summary>The value that <c>document.domain</c> was set to, or null.</summary>
    public string? Domain { get; private set; }

    /// <summary>
    /// This principal after setting <c>document.domain</c>, or null if <paramref name="domain"/> is neither its host nor a parent of
    /// the host within the registrable domain.
    /// </summary>
    public ContentPrincipal? WithDomain(string domain, EffectiveTldService domains)
    {
        if (HostName.Parse(domain) is not { } name || !new Sites(() => domains).IsSelfOrParent(name, Url.Host))
        {
            return null;
        }

        var copy = (ContentPrincipal)MemberwiseClone();
        copy.Domain = name;
        return copy;
    }

    /// <inheritdoc/>
    public override bool Equals(Principal? other) =>
        other is ContentPrincipal peer && peer.OriginAttributes == OriginAttributes && Url.HasOriginOf(peer.Url);

    /// <inheritdoc/>
    // https://html.spec.whatwg.org/#same-origin-domain
    internal override bool EqualsConsideringDomain(Principal other) =>
        other is ContentPrincipal peer && (Domain ?? peer.Domain) is not null
            ? peer.OriginAttributes == OriginAttributes && peer.Domain == Domain && peer.Url.Scheme == Url.Scheme
            : Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Origin, OriginAttributes);

    /// <inheritdoc/>
    public override string ToString() => Origin == "null" ? Url.Brief() : Origin;
}
