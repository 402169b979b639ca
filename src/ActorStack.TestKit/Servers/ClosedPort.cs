using System.Net;
using System.Net.Sockets;

namespace ActorStack.TestKit.Servers;

/// <summary>A loopback port that refuses connections, and that no server can take until this is disposed.</summary>
public sealed class ClosedPort : IDisposable
{
    private readonly TcpClient _bound = new(new IPEndPoint(IPAddress.Loopback, 0));

    /// <summary>The port's number.</summary>
    public int Port => ((IPEndPoint)_bound.Client.LocalEndPoint!).Port;

    /// <summary>Gives the port back.</summary>
    public void Dispose() => _bound.Dispose();
}
