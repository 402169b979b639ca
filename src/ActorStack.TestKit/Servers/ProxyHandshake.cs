using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace ActorStack.TestKit.Servers;

/// <summary>What a client wants of a proxy, the answers that it understands, and what the server is to be sent first.</summary>
internal sealed record ProxyOrder(ProxiedConnection Connection, byte[] Success, byte[] Failure, byte[] ForServer);

/// <summary>The proxy's side of the opening of a connection, in whichever protocol the first byte shows.</summary>
internal sealed class ProxyHandshake(Stream client, (string User, string Password)? credentials, CancellationToken stopping)
{
    /// <summary>Returns null after turning the client away.</summary>
    public async Task<ProxyOrder?> ReadAsync() => (await TakeAsync(1))[0] switch
    {
        4 => await Socks4Async(),
        5 => await Socks5Async(),
        var letter => await HttpAsync((char)letter + await TakeUntilAsync("\r\n\r\n")),
    };

    private async Task<ProxyOrder?> HttpAsync(string head)
    {
        var expected = credentials is var (user, password)
            ? "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))
            : null;
        if (expected is not null && FakeRequest.HeaderOf(head, "Proxy-Authorization") != expected)
        {
            return await RefuseAsync([.. "HTTP/1.1 407 Credentials\r\nProxy-Authenticate: Basic\r\nContent-Length: 0\r\n\r\n"u8]);
        }

        var (lines, target) = (head.Split("\r\n"), FakeRequest.TargetOf(head));
        byte[] failure = [.. "HTTP/1.1 502 Bad Gateway\r\nContent-Length: 0\r\n\r\n"u8];
        if (head.StartsWith("CONNECT ", StringComparison.Ordinal))
        {
            var peer = new Uri($"tunnel://{target}");
            return new ProxyOrder(new("connect", peer.Host, peer.Port), [.. "HTTP/1.1 200 Connected\r\n\r\n"u8], failure, []);
        }

        // Only this request is rewritten, so the connection has to end with its response.
        var (url, path) = (new Uri(target), target[target.IndexOf('/', "http://".Length + 1)..]);
        var kept = lines.Skip(1).Where(line => !line.StartsWith("Proxy-", StringComparison.OrdinalIgnoreCase));
        var request = string.Join("\r\n", [lines[0].Replace(target, path, StringComparison.Ordinal), .. kept, "Connection: close", "", ""]);
        return new ProxyOrder(new("http", url.Host, url.Port), [], failure, Encoding.Latin1.GetBytes(request));
    }

    private async Task<ProxyOrder?> Socks4Async()
    {
        var (request, user) = (await TakeAsync(7), await TakeUntilAsync("\0"));
        var host = request is [.., 0, 0, 0, > 0] ? await TakeUntilAsync("\0") : new IPAddress(request[3..]).ToString();
        return credentials is null || credentials.Value.User == user
            ? new ProxyOrder(new("socks4", host, BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(1))), Answer(90), Answer(91), [])
            : await RefuseAsync(Answer(93));

        static byte[] Answer(byte code) => [0, code, 0, 0, 0, 0, 0, 0];
    }

    private async Task<ProxyOrder?> Socks5Async()
    {
        var method = (byte)(credentials is null ? 0 : 2);
        if (!(await TakeCountedAsync()).Contains(method))
        {
            return await RefuseAsync([5, 0xff]);
        }

        await client.WriteAsync(new byte[] { 5, method }, stopping);
        if (credentials is not null)
        {
            await TakeAsync(1);
            if ((Encoding.UTF8.GetString(await TakeCountedAsync()), Encoding.UTF8.GetString(await TakeCountedAsync())) != credentials)
            {
                return await RefuseAsync([1, 1]);
            }

            await client.WriteAsync(new byte[] { 1, 0 }, stopping);
        }

        var kind = (await TakeAsync(4))[3];
        var host = kind == 3
            ? Encoding.ASCII.GetString(await TakeCountedAsync())
            : new IPAddress(await TakeAsync(kind == 1 ? 4 : 16)).ToString();
        return new ProxyOrder(new("socks5", host, BinaryPrimitives.ReadUInt16BigEndian(await TakeAsync(2))), Answer(0), Answer(5), []);

        static byte[] Answer(byte code) => [5, code, 0, 1, 0, 0, 0, 0, 0, 0];
    }

    private async Task<ProxyOrder?> RefuseAsync(byte[] answer)
    {
        await client.WriteAsync(answer, stopping);
        return null;
    }

    private async Task<byte[]> TakeAsync(int count)
    {
        var bytes = new byte[count];
        await client.ReadExactlyAsync(bytes, stopping);
        return bytes;
    }

    private async Task<byte[]> TakeCountedAsync() => await TakeAsync((await TakeAsync(1))[0]);

    private async Task<string> TakeUntilAsync(string end)
    {
        var text = "";
        while (!text.EndsWith(end, StringComparison.Ordinal))
        {
            text += (char)(await TakeAsync(1))[0];
        }

        return text[..^end.Length];
    }
}
