using System.Net;
using System.Net.Sockets;

namespace ActorStack.TestKit.Servers;

/// <summary>Ports for servers that must know theirs before they start.</summary>
public static class FreePort
{
    // Below the range from which the system hands out ports, so that one stays free while its server restarts. Each process has a stretch.
    private static int _last = 12_000 + (Environment.ProcessId % 100 * 200);

    /// <summary>A loopback port on which nothing listens, and which this process has not been given before.</summary>
    public static int Take()
    {
        while (true)
        {
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _last));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException e) when (e.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Taken; try the next.
            }
        }
    }
}
