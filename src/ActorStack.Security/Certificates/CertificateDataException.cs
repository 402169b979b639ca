using ActorStack.Core;

namespace ActorStack.Security.Certificates;

/// <summary>Certificate or revocation data is not in the form that it should have.</summary>
public sealed class CertificateDataException : ActorStackException
{
    internal CertificateDataException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
