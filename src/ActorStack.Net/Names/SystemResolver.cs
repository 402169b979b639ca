using System.Net;
using System.Net.Sockets;

namespace ActorStack.Net.Names;

/// <summary>The operating system's resolver.</summary>
internal sealed class SystemResolver : IHostResolver
{
    public async ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation)
    {
        // https://www.rfc-editor.org/rfc/rfc6761#section-6.3
        if (host.TrimEnd('.') is var name && (name == "localhost" || name.EndsWith(".localhost", StringComparison.Ordinal)))
        {
            return [IPAddress.Loopback, IPAddress.IPv6Loopback];
        }

        try
        {
            // The look-up blocks a thread and cannot be cancelled, and a crawl meets many dead names: each gets a thread of its own.
            var lookUp = Task.Factory.StartNew(
                () => Dns.GetHostAddresses(host), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return await lookUp.WaitAsync(cancellation);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }
}
