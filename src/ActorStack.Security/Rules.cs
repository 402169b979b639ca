namespace ActorStack.Security;

/// <summary>The codes of the built-in rules, as <c>why</c>, <c>fetch --explain</c> and exports print them. They never change.</summary>
public static class Rules
{
    /// <summary>Web content named a local or privileged scheme, or one that a check flag rules out.</summary>
    public const string Scheme = "scheme-not-allowed";

    /// <summary>A redirect led to something other than HTTP or HTTPS.</summary>
    public const string RedirectScheme = "redirect-scheme";

    /// <summary>The host is not among those of <c>--only-host</c>.</summary>
    public const string OnlyHost = "only-host";

    /// <summary>The address is not a public one.</summary>
    public const string PrivateAddress = "private-address";

    /// <summary>A secure page named an insecure resource that cannot be upgraded.</summary>
    public const string MixedContent = "mixed-content";

    /// <summary>In HTTPS-only mode, a site sent the load back to HTTP.</summary>
    public const string HttpsOnly = "https-only";

    /// <summary>A Content Security Policy does not allow it.</summary>
    public const string Csp = "csp";

    /// <summary>The response's <c>X-Frame-Options</c> does not allow this frame.</summary>
    public const string FrameOptions = "frame-options";

    /// <summary>The document's sandbox flags do not allow it.</summary>
    public const string Sandbox = "sandbox";

    /// <summary>A load that must stay within its origin left it.</summary>
    public const string SameOrigin = "same-origin";

    /// <summary>The response does not share itself with the requesting origin.</summary>
    public const string Cors = "cors";

    /// <summary>The server did not agree to the method or the headers of a cross-origin request.</summary>
    public const string CorsPreflight = "cors-preflight";

    /// <summary>The response's <c>Cross-Origin-Resource-Policy</c> does not allow this page.</summary>
    public const string ResourcePolicy = "resource-policy";

    /// <summary>A script or style sheet came with a type that it may not have.</summary>
    public const string MimeType = "mime-type";

    /// <summary>A stored permission denies it.</summary>
    public const string Permission = "permission";

    /// <summary>Loads of this type are turned off.</summary>
    public const string BlockedType = "blocked-type";

    /// <summary>The host is on a block list.</summary>
    public const string BlockList = "block-list";

    /// <summary>A content policy that the application added rejected it.</summary>
    public const string ContentPolicy = "content-policy";

    /// <summary>A check threw an exception or did not answer in time.</summary>
    public const string CheckFailed = "check-failed";

    /// <summary>The server's own certificate is revoked.</summary>
    public const string CertificateRevoked = "certificate-revoked";

    /// <summary>An authority in the chain is revoked.</summary>
    public const string IssuerRevoked = "certificate-issuer-revoked";

    /// <summary>A certificate in the chain has expired.</summary>
    public const string CertificateExpired = "certificate-expired";

    /// <summary>A certificate in the chain is not valid yet.</summary>
    public const string CertificateNotYetValid = "certificate-not-yet-valid";

    /// <summary>The certificate is for other host names.</summary>
    public const string CertificateWrongName = "certificate-wrong-name";

    /// <summary>The certificate is signed by itself.</summary>
    public const string CertificateSelfSigned = "certificate-self-signed";

    /// <summary>The certificate of an issuer could not be found.</summary>
    public const string CertificateIncompleteChain = "certificate-incomplete-chain";

    /// <summary>The chain ends in a root that is not trusted.</summary>
    public const string CertificateUntrusted = "certificate-untrusted";

    /// <summary>A signature, a constraint or a key usage in the chain is wrong.</summary>
    public const string CertificateInvalid = "certificate-invalid";
}
