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
public sealed class EntrySignature
{
    internal EntrySignature(SignatureStatus status, IReadOnlyList<X509Certificate2> signers, string? problem = null) =>
        (Status, Signers, Problem) = (status, signers, problem);

    /// <summary>The verdict.</summary>
    public SignatureStatus Status { get; }

    /// <summary>The certificates of its signers when it is valid; otherwise empty.</summary>
    public IReadOnlyList<X509Certificate2> Signers { get; }

    /// <summary>What is wrong when it is broken.</summary>
    public string? Problem { get; }
}
