using System.Text;
using ActorStack.Core;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Replay;

/// <summary>An archive that stands in for the web.</summary>
public abstract class ReplaySource : IDisposable
{
    private readonly Lock _lock = new();

    private protected ReplaySource()
    {
    }

    /// <summary>Set when part of the archive is damaged. What lies before the damage is still served.</summary>
    public virtual string? Damage => null;

    /// <summary>Opens a WARC or WACZ file, or a folder of such files.</summary>
    /// <exception cref="ActorStackException">It does not exist, or is no archive.</exception>
    public static ReplaySource OpenFiles(string path) => new FileReplaySource(path);

    /// <summary>
    /// Answers every http and https load of the stack from this archive, for good. It takes the place of the HTTP handlers, so no name is
    /// looked up, no socket is opened, and neither the cache nor the cookies are touched. The security checks still apply.
    /// </summary>
    public void Serve(NetworkStack stack)
    {
        stack.Protocols.Register(new Handler(this, "http"));
        stack.Protocols.Register(new Handler(this, "https"));
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        lock (_lock)
        {
            Close();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>The archived response, or null. One thread calls it at a time.</summary>
    /// <param name="url">The URL, without fragment and credentials.</param>
    /// <param name="hop">The request, whose method and body choose among the captures of the URL.</param>
    private protected abstract ArchivedResponse? Find(WebUrl url, LoadHop hop);

    private protected abstract void Close();

    /// <summary>Archives seldom hold preflights, and nothing is sent. The archived response must still pass the CORS check.</summary>
    private static ProtocolResponse AgreeToPreflight(LoadHop hop)
    {
        var head = ResponseHead.Parse(Encoding.Latin1.GetBytes(
            "HTTP/1.1 204 No Content\r\nAccess-Control-Allow-Credentials: true\r\n" +
            $"Access-Control-Allow-Origin: {RequestMetadata.SerializeOrigin(hop.Url, hop.Info)}\r\n" +
            $"Access-Control-Allow-Methods: {hop.Headers["Access-Control-Request-Method"]}\r\n" +
            $"Access-Control-Allow-Headers: {hop.Headers["Access-Control-Request-Headers"]}\r\n\r\n"));
        return new ProtocolResponse(head!, Stream.Null);
    }

    private ProtocolResponse Respond(LoadHop hop)
    {
        var url = hop.Url.WithoutFragment().WithoutCredentials();
        ArchivedResponse? found;
        try
        {
            lock (_lock)
            {
                // A page that was archived over http may be asked for over https after an upgrade.
                found = Find(url, hop) ?? (url.Scheme == "https" ? Find(url.WithScheme("http"), hop) : null);
            }
        }
        catch (ActorStackException e)
        {
            throw new LoadException(LoadError.StorageFailed, e.Message);
        }

        return found?.ToProtocolResponse() ?? throw new LoadException(LoadError.NotFound, $"The archive does not hold {url}.");
    }

    private sealed class Handler(ReplaySource source, string scheme) : IProtocolHandler
    {
        public string Scheme => scheme;

        public int? DefaultPort => Schemes.DefaultPort(scheme);

        public ProtocolFlags Flags => ProtocolFlags.LoadableByAnyone;

        public bool AllowsPort(int port) => true;

        public async ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation) =>
            hop.Info.IsPreflight ? AgreeToPreflight(hop) : await Task.Run(() => source.Respond(hop), cancellation);
    }
}
