namespace ActorStack.Security.Principals;

/// <summary>An opaque origin, such as that of a sandboxed or <c>data:</c> document. It equals only itself.</summary>
internal sealed class NullPrincipal : Principal
{
    internal NullPrincipal(Guid id, OriginAttributes attributes)
        : base(attributes) => Id = id;

    internal Guid Id { get; }

    /// <inheritdoc/>
    public override bool Equals(Principal? other) => other is NullPrincipal peer && peer.Id == Id;

    /// <inheritdoc/>
    public override int GetHashCode() => Id.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => "an opaque origin";
}
