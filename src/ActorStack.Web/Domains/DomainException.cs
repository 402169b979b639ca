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
public sealed class DomainException : Exception
{
    internal DomainException(DomainError error, string host)
        : base(Describe(error, host)) => Error = error;

    /// <summary>The cause.</summary>
    public DomainError Error { get; }

    private static string Describe(DomainError error, string host) => error switch
    {
        DomainError.HostIsIPAddress => $"'{host}' is an IP address, not a domain.",
        DomainError.InsufficientDomainLevels => $"'{host}' has too few labels before its public suffix.",
        _ => $"'{host}' is not a host name.",
    };
}
