using System.Collections.Concurrent;
using System.Net;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Addresses;

/// <summary>
/// Keeps loads away from addresses that are not public. It does no I/O: the caller resolves a name once, passes the answers to
/// <see cref="Admit"/>, and connects only to what comes back, so a second look-up has no chance to say something else.
/// </summary>
public sealed class AddressGuard
{
    private readonly AddressRange[] _allowed;
    private readonly HashSet<string> _onlyHosts;
    private readonly Func<string, OriginAttributes, PermissionAction> _permission;
    private readonly ConcurrentDictionary<(string Host, int Port, OriginAttributes Attributes), Opening> _opened = new();

    internal AddressGuard(
        IEnumerable<AddressRange> allowed, IEnumerable<string> onlyHosts,
        Func<string, OriginAttributes, PermissionAction>? permission = null)
    {
        _allowed = [.. allowed];
        _onlyHosts = [.. onlyHosts.Select(HostName.Key)];
        _permission = permission ?? ((_, _) => PermissionAction.Unknown);
    }

    private enum Opening
    {
        Unresolved,
        Private,
        Public,
    }

    /// <summary>
    /// Lets the host and port of a URL that the operator typed be private. If its first look-up gives any public address, the name is
    /// held to public addresses from then on.
    /// </summary>
    /// <param name="url">The URL.</param>
    /// <param name="attributes">The one job that may reach it.</param>
    public void Open(WebUrl url, OriginAttributes? attributes = null) =>
        _opened.TryAdd((HostName.Key(url.Host), url.EffectivePort, attributes ?? OriginAttributes.Default), Opening.Unresolved);

    /// <summary>Whether <c>--only-host</c> lets a name be looked up at all.</summary>
    internal Refusal? CheckName(string host) =>
        _onlyHosts.Count == 0 || _onlyHosts.Contains(HostName.Key(host))
            ? null
            : new Refusal(Rules.OnlyHost, $"{host} is not one of the hosts that --only-host allows.");

    /// <summary>The answers for <paramref name="host"/> that may be connected to, in their order.</summary>
    /// <exception cref="RefusedException">There are answers, and none may be.</exception>
    internal IPAddress[] Admit(string host, int port, IReadOnlyList<IPAddress> answers, OriginAttributes? attributes = null)
    {
        (host, attributes) = (HostName.Key(host), attributes ?? OriginAttributes.Default);
        if (answers.Count > 0)
        {
            var isPublic = answers.Any(address => SpecialRanges.Describe(address) is null);
            _opened.TryUpdate((host, port, attributes), isPublic ? Opening.Public : Opening.Private, Opening.Unresolved);
        }

        var refusals = answers.Select(address => Check(host, port, address, attributes)).ToArray();
        IPAddress[] admitted = [.. answers.Where((_, index) => refusals[index] is null)];
        return admitted.Length > 0 || answers.Count == 0 ? admitted : throw new RefusedException(refusals[0]!);
    }

    /// <summary>What can be decided without a look-up, which behind a proxy is all: a literal address, or a name for loopback.</summary>
    internal Refusal? CheckUrl(WebUrl url, OriginAttributes attributes)
    {
        var (host, port) = (HostName.Key(url.Host), url.EffectivePort);
        if (url.Address is { } address)
        {
            return Check(host, port, address, attributes);
        }

        return HostName.IsLocalhost(host) && Check(host, port, IPAddress.IPv6Loopback, attributes) is not null
            ? Check(host, port, IPAddress.Loopback, attributes)
            : null;
    }

    private Refusal? Check(string host, int port, IPAddress address, OriginAttributes attributes)
    {
        if (SpecialRanges.Describe(address) is not { } range)
        {
            return null;
        }

        var permission = _permission(host, attributes);
        if (permission == PermissionAction.Allow || (permission != PermissionAction.Deny && IsOpen(host, port, address, attributes)))
        {
            return null;
        }

        var subject = HostName.IsAddress(host) ? host : $"{host} is at {address}, which";
        return permission == PermissionAction.Deny
            ? new Refusal(Rules.Permission, $"{subject} is not a public address ({range}), and its private-network permission is denied.")
            : new Refusal(Rules.PrivateAddress, $"{subject} is not a public address ({range}). To reach it, pass --allow-net {address}.");
    }

    private bool IsOpen(string host, int port, IPAddress address, OriginAttributes attributes) =>
        (_opened.TryGetValue((host, port, attributes), out var opening) && opening != Opening.Public) ||
        Array.Exists(_allowed, range => range.Contains(address));
}
