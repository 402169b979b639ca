namespace ActorStack.Security.Certificates.Crlite;

/// <summary>What CRLite knows of a certificate. Of the answers of several filters, the greatest counts.</summary>
public enum CrliteState
{
    /// <summary>There is no filter, or it is stale.</summary>
    NoFilter,

    /// <summary>None of the certificate's timestamps is in what the filter covers.</summary>
    NotCovered,

    /// <summary>The issuer does not take part.</summary>
    NotEnrolled,

    /// <summary>It is not revoked.</summary>
    Good,

    /// <summary>It is revoked.</summary>
    Revoked,
}

/// <summary>When a certificate entered a Certificate Transparency log.</summary>
/// <param name="LogId">The log's id, in base64.</param>
/// <param name="Time">Milliseconds since 1970.</param>
internal sealed record LogTimestamp(string LogId, ulong Time);

/// <summary>The part of one log that a filter has seen.</summary>
/// <param name="LogId">The log's id, in base64.</param>
/// <param name="From">The first time, in milliseconds since 1970.</param>
/// <param name="To">The last time, which is included.</param>
internal sealed record LogCoverage(string LogId, ulong From, ulong To)
{
    internal bool Covers(LogTimestamp timestamp) => timestamp.LogId == LogId && timestamp.Time >= From && timestamp.Time <= To;
}
