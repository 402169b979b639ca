using System.Net;
using ActorStack.Core.Configuration;
using ActorStack.Net.Channels;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Names;

/// <summary>Chooses, by the settings and a load's TRR mode, between the system's resolver and DNS over HTTPS.</summary>
internal sealed class NameService
{
    private readonly IHostResolver _native;
    private readonly CachingResolver? _overHttps;
    private readonly Mode _mode;
    private readonly string[] _excluded;

    public NameService(NetworkStack stack, SettingsSection dns, IHostResolver? native)
    {
        var lifetime = dns.Duration("cache-time", TimeSpan.Zero, TimeSpan.FromDays(1));
        _native = native ?? new CachingResolver(new SystemResolver(), lifetime, stack.Time);
        _mode = dns.Choice<Mode>("mode");
        _excluded = ["localhost", "local", .. dns.List("exclude").Select(domain => domain.Trim('.').ToLowerInvariant())];
        if (_mode is Mode.First or Mode.Only || (_mode == Mode.Native && dns.OptionalText("server") is not null))
        {
            var server = WebUrl.TryParse(dns.Text("server")) is { Scheme: "https" } url ? url : throw dns.Invalid("server", "an https URL");
            _overHttps = new CachingResolver(new HttpsResolver(stack, server), lifetime, stack.Time);
        }
    }

    private enum Mode
    {
        Native,
        First,
        Only,
        Off,
    }

    public async ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, LoadFlags flags, CancellationToken cancellation)
    {
        var mode = (flags & LoadFlags.TrrOnly) switch
        {
            LoadFlags.TrrDisabled => Mode.Native,
            LoadFlags.TrrFirst => Mode.First,
            LoadFlags.TrrOnly => Mode.Only,
            _ => _mode,
        };
        if (_overHttps is not null && mode != Mode.Native &&
            !_excluded.Any(domain => EffectiveTldService.HasRootDomain(host.TrimEnd('.'), domain)))
        {
            try
            {
                if (await _overHttps.ResolveAsync(host, cancellation) is var addresses && (addresses.Count > 0 || mode == Mode.Only))
                {
                    return addresses;
                }
            }
            catch (LoadException) when (mode == Mode.First)
            {
                // The system's resolver is the fallback.
            }
        }

        return await _native.ResolveAsync(host, cancellation);
    }
}
