namespace ActorStack.Security.Certificates;

/// <summary>The kinds of data that a certificate storage holds.</summary>
public enum CertificateDataKind
{
    /// <summary>Revocations by serial number or by key.</summary>
    Revocations = 1,

    /// <summary>Intermediate certificates.</summary>
    Intermediates = 2,

    /// <summary>A full CRLite filter.</summary>
    CrliteFilter = 3,

    /// <summary>CRLite deltas and stashes.</summary>
    CrliteUpdates = 4,

    /// <summary>Exceptions for hosts.</summary>
    HostExceptions = 5,
}
