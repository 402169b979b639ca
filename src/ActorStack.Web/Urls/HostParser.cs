using System.Buffers;
using System.Text;
using ActorStack.Web.Urls.Idna;

namespace ActorStack.Web.Urls;

/// <summary>https://url.spec.whatwg.org/#host-parsing</summary>
internal static class HostParser
{
    private const string Forbidden = "\0\t\n\r #/:<>?@[\\]^|";

    private static readonly SearchValues<char> ForbiddenInHost = SearchValues.Create(Forbidden);
    private static readonly SearchValues<char> ForbiddenInDomain = SearchValues.Create(Forbidden + "%\x7F");

    /// <summary>The serialized host, or null when the text is not a host.</summary>
    public static string? Parse(ReadOnlySpan<char> input, bool isSpecial, out HostKind kind)
    {
        if (input.StartsWith('['))
        {
            kind = HostKind.IPv6;
            return input.EndsWith(']') ? IPv6Host.Normalize(input[1..^1]) : null;
        }

        if (!isSpecial)
        {
            kind = input.IsEmpty ? HostKind.Empty : HostKind.Opaque;
            return input.ContainsAny(ForbiddenInHost) ? null : PercentEncoding.Encode(input, PercentEncoding.Controls);
        }

        kind = HostKind.Domain;
        var domain = DomainName.ToAscii(input.Contains('%') ? Encoding.UTF8.GetString(PercentEncoding.Decode(input)) : input.ToString());
        if (string.IsNullOrEmpty(domain) || domain.ContainsAny(ForbiddenInDomain) || domain.ContainsAnyInRange('\0', '\x1F'))
        {
            return null;
        }

        if (!IPv4Host.EndsInNumber(domain))
        {
            return domain;
        }

        kind = HostKind.IPv4;
        return IPv4Host.Normalize(domain);
    }
}
