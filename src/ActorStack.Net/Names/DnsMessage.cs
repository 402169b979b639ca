using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace ActorStack.Net.Names;

/// <summary>The little of the DNS wire format (RFC 1035) that asking for addresses takes.</summary>
internal static class DnsMessage
{
    public const byte A = 1;
    public const byte Aaaa = 28;

    private const int HeaderLength = 12;

    // An id of zero, as RFC 8484 asks; recursion wanted; one question.
    private static ReadOnlySpan<byte> QueryHeader => [0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0];

    /// <summary>A recursive query, or null if the name cannot be put in one.</summary>
    public static byte[]? Query(string host, byte type)
    {
        var labels = host.TrimEnd('.').Split('.');
        var name = labels.SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length)).Append((byte)0);
        return host.Length > 254 || labels.Any(label => label.Length is 0 or > 63) ? null : [.. QueryHeader, .. name, 0, type, 0, 1];
    }

    /// <summary>
    /// The addresses among the answers, which the server has reached through any aliases. None if the reply is an error or malformed.
    /// </summary>
    public static List<IPAddress> Addresses(ReadOnlySpan<byte> reply)
    {
        if (reply.Length < HeaderLength || (reply[2] & 0x80) == 0 || (reply[3] & 0x0f) != 0)
        {
            return [];
        }

        var addresses = new List<IPAddress>();
        var (questions, answers) = (Number(reply[4..]), Number(reply[6..]));
        var rest = reply[HeaderLength..];
        for (var record = 0; record < questions + answers; record++)
        {
            rest = AfterName(rest);
            var length = record < questions ? 4 : rest.Length < 10 ? 10 : 10 + Number(rest[8..]);
            if (length > rest.Length)
            {
                return [];
            }

            if ((Number(rest), length - 10) is (A, 4) or (Aaaa, 16))
            {
                addresses.Add(new IPAddress(rest[10..length]));
            }

            rest = rest[length..];
        }

        return addresses;
    }

    private static int Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16BigEndian(bytes);

    // A name ends with an empty label or with a pointer, which need not be followed.
    private static ReadOnlySpan<byte> AfterName(ReadOnlySpan<byte> bytes)
    {
        while (bytes is [> 0 and < 0xc0 and var length, ..])
        {
            bytes = bytes[Math.Min(length + 1, bytes.Length)..];
        }

        return bytes[Math.Min(bytes is [0, ..] ? 1 : 2, bytes.Length)..];
    }
}
