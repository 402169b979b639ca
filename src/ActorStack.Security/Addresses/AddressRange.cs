using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ActorStack.Security.Addresses;

/// <summary>A range of <c>--allow-net</c>.</summary>
internal sealed record AddressRange(IPNetwork Network)
{
    /// <summary>Reads a CIDR range or one address. Bits beyond the prefix are dropped, so <c>10.1.2.3/8</c> is <c>10.0.0.0/8</c>.</summary>
    public static AddressRange? Parse(string text)
    {
        var parts = text.Trim().Split('/');

        // IPAddress would read "10" as 0.0.0.10 and "010.0.0.0" as 8.0.0.0, which is not what anybody means by them.
        if (parts.Length > 2 || !IPAddress.TryParse(parts[0], out var address) ||
            (address.AddressFamily == AddressFamily.InterNetwork && address.ToString() != parts[0]))
        {
            return null;
        }

        var bytes = address.GetAddressBytes();
        var length = bytes.Length * 8;
        if (parts.Length == 2 &&
            !(int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out length) && length <= bytes.Length * 8))
        {
            return null;
        }

        for (var bit = length; bit < bytes.Length * 8; bit++)
        {
            bytes[bit / 8] &= (byte)~(0x80 >> (bit % 8));
        }

        var start = new IPAddress(bytes);
        return new AddressRange(start.IsIPv4MappedToIPv6 ? new IPNetwork(start.MapToIPv4(), length - 96) : new IPNetwork(start, length));
    }

    public bool Contains(IPAddress address) => Network.Contains(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);
}
