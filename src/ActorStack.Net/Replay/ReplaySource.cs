using ActorStack.Core;
using ActorStack.Net.Channels;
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

    /// <summary>The archived response for a URL without fragment and credentials, or null. One thread calls it at a time.</summary>
    private protected abstract ArchivedResponse? Find(WebUrl url);

    private protected abstract void Close();

    private ProtocolResponse Respond(WebUrl url)
    {
        ArchivedResponse? found;
        try
        {
            lock (_lock)
            {
                // A page that was archived over http may be asked for over https after an upgrade.
                found = Find(url) ?? (url.Scheme == "https" ? Find(url.WithScheme("http")) : null);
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
            await Task.Run(() => source.Respond(hop.Url.WithoutFragment().WithoutCredentials()), cancellation);
    }
}
