using System.Text.Json.Serialization;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

/// <summary>A change to a certificate storage. It is a plain value, both the request for the change and the news of it.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "change")]
[JsonDerivedType(typeof(SetRevocations), "set-revocations")]
[JsonDerivedType(typeof(AddIntermediates), "add-intermediates")]
[JsonDerivedType(typeof(RemoveIntermediates), "remove-intermediates")]
[JsonDerivedType(typeof(AddCrliteFile), "add-crlite-file")]
[JsonDerivedType(typeof(RemoveCrliteFiles), "remove-crlite-files")]
[JsonDerivedType(typeof(SetHostException), "set-host-exception")]
internal abstract record CertificateChange;

/// <summary>Puts revocations in force, or lifts them.</summary>
/// <param name="Revocations">The revocations.</param>
/// <param name="IsRevoked">False to lift them.</param>
internal sealed record SetRevocations(IReadOnlyList<Revocation> Revocations, bool IsRevoked = true) : CertificateChange;

/// <summary>Stores certificates that can complete a server's chain. Storing one does not make it trusted.</summary>
/// <param name="Certificates">Each in DER.</param>
internal sealed record AddIntermediates(IReadOnlyList<byte[]> Certificates) : CertificateChange;

/// <summary>Removes stored intermediates.</summary>
/// <param name="Fingerprints">The SHA-256 of each, in hexadecimal.</param>
internal sealed record RemoveIntermediates(IReadOnlyList<string> Fingerprints) : CertificateChange;

/// <summary>Stores a CRLite filter, delta or stash.</summary>
/// <param name="Kind">Which of them it is.</param>
/// <param name="Data">The file.</param>
/// <param name="UpdatedAt">The moment from which the filters age.</param>
/// <param name="Metadata">What a cascade needs beside it.</param>
internal sealed record AddCrliteFile(
    CrliteFileKind Kind, byte[] Data, DateTimeOffset UpdatedAt, CascadeMetadata? Metadata = null) : CertificateChange;

/// <summary>Removes CRLite files.</summary>
/// <param name="Hashes">The SHA-256 of each, in hexadecimal.</param>
internal sealed record RemoveCrliteFiles(IReadOnlyList<string> Hashes) : CertificateChange;

/// <summary>Accepts one certificate from one host and port whatever is wrong with it, unless it is revoked.</summary>
/// <param name="Host">The host. Its subdomains are not included.</param>
/// <param name="Port">The port.</param>
/// <param name="Fingerprint">The SHA-256 of the certificate in hexadecimal, or null to remove the exception.</param>
internal sealed record SetHostException(string Host, int Port, string? Fingerprint) : CertificateChange;
