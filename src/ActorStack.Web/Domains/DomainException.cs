namespace ActorStack.Web.Domains;

/// <summary>Why a host has no answer to a question about its domain.</summary>
public enum DomainError
{
    /// <summary>It has characters that no host may have, such as those of a scheme, port or path, or it has an empty label.</summary>
    InvalidHost,

    /// <summary>It is an IPv4 or IPv6 address.</summary>
    HostIsIPAddress,

    /// <summary>It has fewer labels than were asked for.</summary>
    InsufficientDomainLevels,
}

/// <summary>Thrown by <see cref="EffectiveTldService"/> for a host that has no answer.</summary>
/// <param name="error">The cause.</param>
/// <param name="host">The host that was asked about.</param>
public sealed class DomainException(DomainError error, string host) : Exception(error switch
{
    DomainError.HostIsIPAddress => $"'{host}' is an IP address, not a domain.",
    DomainError.InsufficientDomainLevels => $"'{host}' has too few labels before its public suffix.",
    _ => $"'{host}' is not a host name.",
})
{
    /// <summary>The cause.</summary>
    public DomainError Error { get; } = error;
}
