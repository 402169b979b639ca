using System.Diagnostics.CodeAnalysis;
using ActorStack.Web.Urls;

namespace ActorStack.Web.Domains;

/// <summary>
/// Splits hosts at their public suffix, by both sections of the Public Suffix List. Hosts may be given in Unicode; answers are
/// lower-case ASCII and keep a trailing dot. For a nested URL, such as <c>jar:</c>, the innermost one counts.
/// </summary>
public sealed class EffectiveTldService
{
    private readonly Lazy<SuffixRules> _rules;

    private EffectiveTldService(Lazy<SuffixRules> rules) => _rules = rules;

    /// <summary>The service on the list that ships with ActorStack.</summary>
    public static EffectiveTldService Default { get; } = new(new Lazy<SuffixRules>(SuffixRules.ReadEmbedded));

    /// <summary>A service on the text of a <c>public_suffix_list.dat</c>.</summary>
    /// <exception cref="FormatException">A line is not a rule, or there are no rules.</exception>
    public static EffectiveTldService FromList(string list) => new(new Lazy<SuffixRules>(SuffixRules.Parse(list)));

    /// <summary>Whether <paramref name="host"/> is <paramref name="root"/> or lies under it. Both are compared as they are.</summary>
    public static bool HasRootDomain(ReadOnlySpan<char> host, ReadOnlySpan<char> root) =>
        !root.IsEmpty && host.EndsWith(root) && (host.Length == root.Length || host[^(root.Length + 1)] == '.');

    /// <summary>The public suffix: <c>co.uk</c> for <c>www.bbc.co.uk</c>. An unlisted last label counts as one.</summary>
    /// <exception cref="DomainException">The host is invalid or an IP address.</exception>
    public string GetPublicSuffix(string host) => Take(host, 0, out var error, out _) ?? throw new DomainException(error, host);

    /// <inheritdoc cref="GetPublicSuffix(string)"/>
    public string GetPublicSuffix(WebUrl url) => GetPublicSuffix(url.Innermost.Host);

    /// <summary>As <see cref="GetPublicSuffix(string)"/>, but false instead of an exception.</summary>
    public bool TryGetPublicSuffix(string host, [NotNullWhen(true)] out string? suffix) =>
        (suffix = Take(host, 0, out _, out _)) is not null;

    /// <summary>The public suffix if the list has it, and otherwise the empty string.</summary>
    /// <exception cref="DomainException">The host is invalid or an IP address.</exception>
    public string GetKnownPublicSuffix(string host) =>
        Take(host, 0, out var error, out var isKnown) is not { } suffix ? throw new DomainException(error, host) : isKnown ? suffix : "";

    /// <inheritdoc cref="GetKnownPublicSuffix(string)"/>
    public string GetKnownPublicSuffix(WebUrl url) => GetKnownPublicSuffix(url.Innermost.Host);

    /// <summary>The registrable domain, <c>bbc.co.uk</c> for <c>www.bbc.co.uk</c>, with that many further labels.</summary>
    /// <exception cref="DomainException">The host is invalid, an IP address, or has too few labels.</exception>
    public string GetBaseDomain(string host, int additionalParts = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(additionalParts);
        return Take(host, 1L + additionalParts, out var error, out _) ?? throw new DomainException(error, host);
    }

    /// <inheritdoc cref="GetBaseDomain(string, int)"/>
    public string GetBaseDomain(WebUrl url, int additionalParts = 0) => GetBaseDomain(url.Innermost.Host, additionalParts);

    /// <summary>As <see cref="GetBaseDomain(string, int)"/>, but false instead of an exception.</summary>
    public bool TryGetBaseDomain(string host, [NotNullWhen(true)] out string? domain) => (domain = Take(host, 1, out _, out _)) is not null;

    /// <summary>The host without its first label, as long as that leaves a registrable domain.</summary>
    /// <exception cref="DomainException">The host is invalid, an IP address, or no longer than its base domain.</exception>
    public string GetNextSubDomain(string host) => Parent(host, out var error) ?? throw new DomainException(error, host);

    /// <summary>As <see cref="GetNextSubDomain"/>, but false instead of an exception.</summary>
    public bool TryGetNextSubDomain(string host, [NotNullWhen(true)] out string? parent) => (parent = Parent(host, out _)) is not null;

    /// <summary>The base domain, or the host itself when it has none, as with <c>localhost</c> and IP addresses.</summary>
    public string GetSchemelessSite(WebUrl url) => url.Innermost.Host is var host && TryGetBaseDomain(host, out var domain) ? domain : host;

    /// <summary>The scheme and the schemeless site: <c>https://bbc.co.uk</c>.</summary>
    public string GetSite(WebUrl url) => $"{url.Innermost.Scheme}://{GetSchemelessSite(url)}";

    private static string? Normalize(string host, out DomainError error)
    {
        ArgumentNullException.ThrowIfNull(host);
        var ascii = HostParser.Parse(host.AsSpan().Count(':') > 1 && host[0] != '[' ? $"[{host}]" : host, isSpecial: true, out var kind);
        error = ascii is not null && kind != HostKind.Domain ? DomainError.HostIsIPAddress
            : host.Length == 0 ? DomainError.InsufficientDomainLevels
            : DomainError.InvalidHost;
        return kind != HostKind.Domain || ascii is null or ['.', ..] || ascii.Contains("..", StringComparison.Ordinal) ? null : ascii;
    }

    private string? Parent(string host, out DomainError error) =>
        Take(host, 2, out error, out _) is not null && Normalize(host, out _) is { } ascii ? ascii[(ascii.IndexOf('.') + 1)..] : null;

    /// <summary>The public suffix and that many labels before it.</summary>
    private string? Take(string host, long labels, out DomainError error, out bool isKnown)
    {
        isKnown = false;
        if (Normalize(host, out error) is not { } ascii)
        {
            return null;
        }

        (var start, isKnown) = _rules.Value.FindSuffix(ascii.AsSpan().TrimEnd('.'));
        for (; labels > 0 && start > 0; labels--)
        {
            start = ascii.LastIndexOf('.', start - 2) + 1;
        }

        error = DomainError.InsufficientDomainLevels;
        return labels == 0 ? ascii[start..] : null;
    }
}
