using System.Collections.Immutable;
using ActorStack.Security.Loads;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Principals;

/// <summary>On whose behalf something is loaded or run. Principals are immutable.</summary>
public abstract class Principal : IEquatable<Principal>
{
    private protected Principal(OriginAttributes attributes) => OriginAttributes = attributes;

    /// <summary>The operator and the stack itself. It subsumes every principal and has every capability.</summary>
    public static Principal System { get; } = new SystemPrincipal();

    /// <summary>The job that this principal belongs to.</summary>
    public OriginAttributes OriginAttributes { get; }

    /// <summary>The URL that the principal was made for, which is generally the document's. System and null principals have none.</summary>
    public virtual WebUrl? Url => null;

    /// <summary>The origin as the <c>Origin</c> header spells it: scheme, host and port, or <c>null</c>.</summary>
    public virtual string Origin => "null";

    /// <summary>Whether this is <see cref="System"/>.</summary>
    public bool IsSystem => this is SystemPrincipal;

    internal ImmutableSortedDictionary<string, CapabilityState>? Grants { get; private set; }

    /// <summary>The principal of content from <paramref name="url"/>: a new null principal if the URL has no origin of its own.</summary>
    public static Principal ForUrl(WebUrl url, OriginAttributes? attributes = null) =>
        url.IsHttp || url.Scheme is "file" or "jar" || !string.IsNullOrEmpty(url.Host)
            ? new ContentPrincipal(url, attributes ?? OriginAttributes.Default)
            : NewNull(attributes);

    /// <summary>A principal with the least privilege, equal to no other.</summary>
    public static Principal NewNull(OriginAttributes? attributes = null) =>
        new NullPrincipal(Guid.NewGuid(), attributes ?? OriginAttributes.Default);

    /// <summary>
    /// Reads what <see cref="Serialize"/> wrote. Take such text only from a trusted peer: it can name the system principal.
    /// </summary>
    /// <exception cref="FormatException">The text is not a serialized principal.</exception>
    internal static Principal Deserialize(string text) => PrincipalJson.Read(text);

    /// <summary>JSON from which <see cref="Deserialize"/> makes an equal principal with the same domain and capabilities.</summary>
    internal string Serialize() => PrincipalJson.Write(this);

    /// <summary>Whether both have the same origin attributes and the same origin, certificate or identity.</summary>
    public abstract bool Equals(Principal? other);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Principal);

    /// <inheritdoc/>
    public abstract override int GetHashCode();

    /// <summary>Like <see cref="Equals(Principal)"/>, but <c>document.domain</c> counts where either side has set it.</summary>
    internal virtual bool EqualsConsideringDomain(Principal other) => Equals(other);

    /// <summary>Whether <paramref name="other"/> is equal to this principal or weaker.</summary>
    public bool Subsumes(Principal other) => IsSystem || Equals(other);

    /// <summary>Like <see cref="Subsumes"/>, but <c>document.domain</c> counts where either side has set it.</summary>
    internal bool SubsumesConsideringDomain(Principal other) => IsSystem || EqualsConsideringDomain(other);

    /// <summary>Whether the same-origin policy lets this principal read <paramref name="url"/>. The domain plays no part.</summary>
    /// <param name="url">What is to be read.</param>
    /// <param name="allowIfInherits">Also allow a URL that has no origin and takes its loader's, such as <c>data:</c>.</param>
    public Refusal? CheckMayLoad(WebUrl url, bool allowIfInherits = false) =>
        IsSystem || IsSameOrigin(url) || (allowIfInherits && url.IsLocalScheme())
            ? null
            : new Refusal(Rules.SameOrigin, $"{this} may not read {url.Brief()}, which has another origin.");

    /// <summary>The registrable domain, the host where it has none, or the path of a file. System and null principals have none.</summary>
    public string? GetBaseDomain(EffectiveTldService domains) => Url is { } url ? Sites.BaseDomain(url, () => domains) : null;

    /// <summary>Whether this principal may enable a capability. For several, separated by spaces, the weakest answer counts.</summary>
    public CapabilityState CanEnable(string capabilities) =>
        IsSystem
            ? CapabilityState.Granted
            : Capabilities.Split(capabilities)
                .Select(name => Grants?.GetValueOrDefault(name, CapabilityState.Unknown) ?? CapabilityState.Unknown)
                .DefaultIfEmpty(CapabilityState.Unknown)
                .Min();

    /// <summary>An equal principal for which <see cref="CanEnable"/> gives <paramref name="state"/>.</summary>
    public Principal WithCapability(string capabilities, CapabilityState state)
    {
        if (IsSystem)
        {
            return this;
        }

        var copy = (Principal)MemberwiseClone();
        copy.Grants = (Grants ?? ImmutableSortedDictionary.Create<string, CapabilityState>(StringComparer.Ordinal))
            .SetItems(Capabilities.Split(capabilities).Select(name => KeyValuePair.Create(name, state)));
        return copy;
    }

    internal bool IsSameOrigin(WebUrl url) => Url is { } own && own.HasOriginOf(url);

    private sealed class SystemPrincipal() : Principal(OriginAttributes.Default)
    {
        public override bool Equals(Principal? other) => other is SystemPrincipal;

        public override int GetHashCode() => 1;

        public override string ToString() => "the system principal";
    }
}
