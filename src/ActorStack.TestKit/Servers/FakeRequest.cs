using System.Text;

namespace ActorStack.TestKit.Servers;

/// <summary>A request that reached a <see cref="FakeWeb"/>.</summary>
public sealed class FakeRequest
{
    internal FakeRequest(string head, byte[] body, TimeSpan at, int connection, int earlier) =>
        (Head, Body, At, Connection, Earlier) = (head, body, at, connection, earlier);

    /// <summary>The request line and headers as they arrived, read as Latin-1.</summary>
    public string Head { get; }

    /// <summary>The body, without any chunk framing.</summary>
    public byte[] Body { get; }

    /// <summary>When the head arrived, counted from the server's start.</summary>
    public TimeSpan At { get; }

    /// <summary>Which connection carried it, counted from 1.</summary>
    public int Connection { get; }

    /// <summary>How often the same target was requested before.</summary>
    public int Earlier { get; }

    /// <summary>The method.</summary>
    public string Method => Head[..Head.IndexOf(' ', StringComparison.Ordinal)];

    /// <summary>The request target as sent: a path and query, or a whole URL when the client takes the server for a proxy.</summary>
    public string Target => TargetOf(Head);

    /// <summary>The body read as UTF-8.</summary>
    public string Text => Encoding.UTF8.GetString(Body);

    /// <summary>The values of a header joined by commas, or null when it was not sent.</summary>
    public string? this[string name] => HeaderOf(Head, name);

    /// <summary>The method and the target.</summary>
    public override string ToString() => $"{Method} {Target}";

    internal static string TargetOf(string head) => head.Split(' ', 3) is [_, var target, _] ? target : "";

    internal static string? HeaderOf(string head, string name)
    {
        var values = head.Split("\r\n").Skip(1)
            .Where(line => line.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase))
            .Select(line => line[(name.Length + 1)..].Trim(' ', '\t'))
            .ToList();
        return values.Count == 0 ? null : string.Join(", ", values);
    }
}
