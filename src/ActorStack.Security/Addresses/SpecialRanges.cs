using System.Net;
using System.Net.Sockets;

namespace ActorStack.Security.Addresses;

/// <summary>
/// The addresses that are not ordinary hosts of the Internet: IANA's two special-purpose registries, multicast and the unassigned.
/// </summary>
internal static class SpecialRanges
{
    private static readonly (IPNetwork Range, string Description)[] V4 = Table(
        ("0.0.0.0/8", "this network"),
        ("10.0.0.0/8", "private use"),
        ("100.64.0.0/10", "carrier-grade NAT"),
        ("127.0.0.0/8", "loopback"),
        ("168.63.129.16/32", "Azure's host services"),
        ("169.254.0.0/16", "link-local, with cloud metadata"),
        ("172.16.0.0/12", "private use"),
        ("192.0.0.0/24", "protocol assignments"),
        ("192.0.2.0/24", "documentation"),
        ("192.31.196.0/24", "AS112"),
        ("192.52.193.0/24", "multicast tunnels"),
        ("192.88.99.0/24", "6to4 relays"),
        ("192.168.0.0/16", "private use"),
        ("192.175.48.0/24", "AS112"),
        ("198.18.0.0/15", "benchmarking"),
        ("198.51.100.0/24", "documentation"),
        ("203.0.113.0/24", "documentation"),
        ("224.0.0.0/4", "multicast"),
        ("240.0.0.0/4", "reserved, with broadcast"));

    // The first match counts. The last three rows are everything outside global unicast, 2000::/3.
    private static readonly (IPNetwork Range, string Description)[] V6 = Table(
        ("::/128", "unspecified"),
        ("::1/128", "loopback"),
        ("::/96", "IPv4-compatible"),
        ("::ffff:0:0:0/96", "IPv4-translated"),
        ("64:ff9b:1::/48", "local NAT64"),
        ("100::/63", "discard and dummy prefixes"),
        ("2001::/32", "Teredo"),
        ("2001::/23", "protocol assignments"),
        ("2001:db8::/32", "documentation"),
        ("2002::/16", "6to4"),
        ("2620:4f:8000::/48", "AS112"),
        ("3fff::/20", "documentation"),
        ("5f00::/16", "segment routing"),
        ("fc00::/7", "unique local"),
        ("fe80::/10", "link-local"),
        ("fec0::/10", "site-local"),
        ("ff00::/8", "multicast"),
        ("::/3", "reserved"),
        ("4000::/2", "reserved"),
        ("8000::/1", "reserved"));

    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    /// <summary>The range that makes <paramref name="address"/> special, with its purpose, or null for a public address.</summary>
    public static string? Describe(IPAddress address)
    {
        if (address.AddressFamily == AddressFamily.InterNetwork)
        {
            return Find(V4, address);
        }

        // These two lead straight to an IPv4 host, and on an IPv6-only network NAT64 is the only way to a public one.
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
        {
            return DescribeEmbedded(address);
        }

        return Find(V6, address) ?? (address.GetAddressBytes().AsSpan(8, 4) is [0 or 2, 0, 0x5e, 0xfe] ? DescribeEmbedded(address) : null);
    }

    private static string? DescribeEmbedded(IPAddress address) => Find(V4, new IPAddress(address.GetAddressBytes().AsSpan(12)));

    private static string? Find((IPNetwork Range, string Description)[] table, IPAddress address)
    {
        foreach (var (range, description) in table)
        {
            if (range.Contains(address))
            {
                return description;
            }
        }

        return null;
    }

    private static (IPNetwork, string)[] Table(params (string Range, string Purpose)[] rows) =>
        Array.ConvertAll(rows, row => (IPNetwork.Parse(row.Range), $"{row.Range}, {row.Purpose}"));
}
