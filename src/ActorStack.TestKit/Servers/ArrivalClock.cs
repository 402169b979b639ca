using System.Diagnostics;
using System.Net.Sockets;

namespace ActorStack.TestKit.Servers;

/// <summary>
/// Says when a socket's latest bytes arrived. On a busy machine a server reads them much later, and two requests that kept their
/// distance would seem not to have. Linux knows the true time to a few milliseconds; elsewhere it is the time of asking.
/// </summary>
internal sealed class ArrivalClock
{
    private const int TcpLevel = 6, TcpInfo = 11, LastDataReceivedOffset = 52;

    private readonly long _started = Stopwatch.GetTimestamp();

    public TimeSpan Read(Socket socket)
    {
        Span<byte> info = stackalloc byte[LastDataReceivedOffset + sizeof(uint)];
        while (OperatingSystem.IsLinux())
        {
            var before = Stopwatch.GetElapsedTime(_started);
            socket.GetRawSocketOption(TcpLevel, TcpInfo, info);
            if (Stopwatch.GetElapsedTime(_started) - before < TimeSpan.FromMilliseconds(1))
            {
                return before - TimeSpan.FromMilliseconds(BitConverter.ToUInt32(info[LastDataReceivedOffset..]));
            }
        }

        return Stopwatch.GetElapsedTime(_started);
    }
}
