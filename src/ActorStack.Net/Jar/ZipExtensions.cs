using ActorStack.Archives.Zip;
using ActorStack.Archives.Zip.Signing;
using ActorStack.Net.Channels;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Jar;

/// <summary>The zip operations that need channels and principals, which the archives library does not know.</summary>
public static class ZipExtensions
{
    extension(ZipChange)
    {
        /// <summary>
        /// Adds the body of a channel, which is opened when the change's turn comes. A status other than 2xx fails the change.
        /// </summary>
        public static ZipChange AddChannel(string name, Channel channel, DateTimeOffset modified, int level = ZipChange.DefaultLevel) =>
            ZipChange.AddStream(name, cancellation => OpenAsync(channel, cancellation), modified, level);
    }

    /// <summary>The principal of whoever signed an entry; null when it is not signed, or was changed since.</summary>
    /// <param name="zip">The archive.</param>
    /// <param name="name">The entry, which is read and checked.</param>
    public static CertificatePrincipal? GetCertificatePrincipal(this ZipReader zip, string name) =>
        zip.Signatures.Verify(name).PrincipalFor(null, null);

    internal static CertificatePrincipal? PrincipalFor(this EntrySignature signature, WebUrl? url, OriginAttributes? attributes) =>
        signature.Signers is [var signer, ..] ? new CertificatePrincipal(signer, url, attributes) : null;

    private static async Task<Stream> OpenAsync(Channel channel, CancellationToken cancellation)
    {
        var body = await channel.OpenStreamAsync(cancellation);
        if (channel.Response is { Status: < 200 or > 299 } head)
        {
            await body.DisposeAsync();
            throw new LoadException(LoadError.UnexpectedResponse, $"{channel.Name} answered with status {head.Status}.");
        }

        return body;
    }
}
