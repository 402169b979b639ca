using System.Net;
using System.Net.Sockets;

namespace ActorStack.TestKit.Servers;

/// <summary>Ports for servers that must know theirs before they start.</summary>
public static class FreePort
{
    // Below the range from which the system hands out ports, so that one stays free while its server restarts. Each process has a stretch.
    private static int _last = 12_000 + (Environment.ProcessId % 47 * 400);

    /// <summary>A loopback port on which nothing listens, and which this process has not been given before.</summary>
    public static int Take() => TakeRun(1);

    /// <summary>The first of <paramref name="count"/> such ports in a row.</summary>
    internal static int TakeRun(int count)
    {
        while (true)
        {
            try
            {
                var first = Interlocked.Add(ref _last, count) - count + 1;
                for (var port = first; port < first + count; port++)
                {
                    using var probe = new TcpListener(IPAddress.Loopback, port);
                    probe.Start();
                }

                return first;
            }
            catch (SocketException e) when (e.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Taken; try the next.
            }
        }
    }
}
