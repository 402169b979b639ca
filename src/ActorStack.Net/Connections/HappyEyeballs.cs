using System.Net;
using System.Net.Sockets;

namespace ActorStack.Net.Connections;

/// <summary>Dials a host's addresses a moment apart and keeps the first that answers, so that a dead one costs little (RFC 8305).</summary>
internal static class HappyEyeballs
{
    private const int MaxAddresses = 8;
    private static readonly TimeSpan Stagger = TimeSpan.FromMilliseconds(250);

    public static Task<Socket> ConnectAsync(IReadOnlyList<IPAddress> addresses, int port, CancellationToken cancellation) =>
        addresses.Count == 1 ? ConnectAsync(addresses[0], port, cancellation) : RaceAsync(addresses, port, cancellation);

    private static async Task<Socket> RaceAsync(IReadOnlyList<IPAddress> addresses, int port, CancellationToken cancellation)
    {
        // The families take turns, starting with the one that the resolver put first.
        var waiting = new Queue<IPAddress>(addresses.GroupBy(address => address.AddressFamily)
            .SelectMany(family => family.Index()).OrderBy(entry => entry.Index).Select(entry => entry.Item).Take(MaxAddresses));
        using var race = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var attempts = new List<Task<Socket>>();
        try
        {
            while (true)
            {
                if (waiting.TryDequeue(out var next))
                {
                    attempts.Add(ConnectAsync(next, port, race.Token));
                }

                var pause = Task.Delay(waiting.Count > 0 ? Stagger : Timeout.InfiniteTimeSpan, race.Token);
                var first = await Task.WhenAny([.. attempts, pause]);
                cancellation.ThrowIfCancellationRequested();
                if (first is Task<Socket> attempt && attempts.Remove(attempt) &&
                    (attempt.IsCompletedSuccessfully || attempts.Count + waiting.Count == 0))
                {
                    return await attempt;
                }
            }
        }
        finally
        {
            await race.CancelAsync();
            attempts.ForEach(loser => _ = CloseAsync(loser));
        }
    }

    private static async Task CloseAsync(Task<Socket> attempt)
    {
        try
        {
            (await attempt).Dispose();
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            // It never opened.
        }
    }

    private static async Task<Socket> ConnectAsync(IPAddress address, int port, CancellationToken cancellation)
    {
        address = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(new IPEndPoint(address, port), cancellation);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
