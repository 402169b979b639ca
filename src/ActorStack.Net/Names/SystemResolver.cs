using System.Net;
using System.Net.Sockets;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Names;

/// <summary>The operating system's resolver.</summary>
internal sealed class SystemResolver : IHostResolver
{
    private static readonly SemaphoreSlim Threads = new(256);

    public async ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation)
    {
        // https://www.rfc-editor.org/rfc/rfc6761#section-6.3
        if (host.TrimEnd('.') is var name && (name == "localhost" || name.EndsWith(".localhost", StringComparison.Ordinal)))
        {
            return [IPAddress.Loopback, IPAddress.IPv6Loopback];
        }

        // The look-up blocks a thread and cannot be cancelled, and a crawl meets many dead names: each gets a thread of its own.
        await Threads.WaitAsync(cancellation);
        return await Task.Factory.StartNew(() => LookUp(host), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation);
    }

    private static IPAddress[] LookUp(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host);
        }
        catch (SocketException e) when (e.SocketErrorCode == SocketError.TryAgain)
        {
            throw new LoadException(LoadError.NameNotResolved, $"The system's resolver gave no answer for {host}.");
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
        finally
        {
            Threads.Release();
        }
    }
}
