using System.Security.Cryptography.X509Certificates;

namespace ActorStack.Archives.Zip.Signing;

/// <summary>Whether an entry is what somebody signed.</summary>
public enum SignatureStatus
{
    /// <summary>No signature covers it.</summary>
    NotSigned,

    /// <summary>It is exactly what its signers signed.</summary>
    Valid,

    /// <summary>It, the manifest or a signature was changed after signing, or cannot be checked.</summary>
    Broken,
}

/// <summary>The verdict on one entry. It says who signed, not whether they deserve trust.</summary>
/// <param name="Status">The verdict.</param>
/// <param name="Signers">The certificates of its signers when it is valid; otherwise empty.</param>
/// <param name="Problem">What is wrong when it is broken.</param>
public sealed record EntrySignature(SignatureStatus Status, IReadOnlyList<X509Certificate2> Signers, string? Problem = null);
