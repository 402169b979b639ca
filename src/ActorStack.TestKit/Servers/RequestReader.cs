using System.Globalization;
using System.Text;

namespace ActorStack.TestKit.Servers;

/// <summary>Reads the requests of one connection. It shares no code with the client that it is there to test.</summary>
internal sealed class RequestReader(Stream input, CancellationToken stopping)
{
    private readonly byte[] _next = new byte[1];

    /// <summary>Null at the end, and for anything that does not begin like a method, such as a TLS handshake on a plain port.</summary>
    public async Task<string?> ReadHeadAsync()
    {
        if (await input.ReadAsync(_next, stopping) == 0 || !char.IsAsciiLetter((char)_next[0]))
        {
            return null;
        }

        var head = new StringBuilder().Append((char)_next[0]);
        while (await ReadLineAsync() is { Length: > 0 } line)
        {
            head.Append(line).Append("\r\n");
        }

        return head.Append("\r\n").ToString();
    }

    public async Task<byte[]> ReadBodyAsync(string head)
    {
        if (FakeRequest.HeaderOf(head, "Transfer-Encoding") is null)
        {
            return await TakeAsync(int.Parse(FakeRequest.HeaderOf(head, "Content-Length") ?? "0", CultureInfo.InvariantCulture));
        }

        var body = new MemoryStream();
        while (Convert.ToInt32((await ReadLineAsync()).Split(';')[0], 16) is > 0 and var size)
        {
            body.Write(await TakeAsync(size));
            await ReadLineAsync();
        }

        while (await ReadLineAsync() is { Length: > 0 })
        {
            // A trailer.
        }

        return body.ToArray();
    }

    private async Task<byte[]> TakeAsync(int count)
    {
        var bytes = new byte[count];
        await input.ReadExactlyAsync(bytes, stopping);
        return bytes;
    }

    private async Task<string> ReadLineAsync()
    {
        var line = new StringBuilder();
        while (line is not [.., '\r', '\n'])
        {
            await input.ReadExactlyAsync(_next, stopping);
            line.Append((char)_next[0]);
        }

        return line.ToString(0, line.Length - 2);
    }
}
