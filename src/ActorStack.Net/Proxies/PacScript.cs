using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using ActorStack.Web.Urls;
using Jint;
using Jint.Native;
using Jint.Runtime.Interop;

namespace ActorStack.Net.Proxies;

/// <summary>How a run of a PAC script ended: with proxies, in need of a name's addresses, or with a problem.</summary>
internal sealed record PacOutcome(IReadOnlyList<ProxyInfo>? Proxies = null, string? NeededName = null, string? Problem = null);

/// <summary>A PAC file in a Jint engine that reaches no .NET type and has limits on time, memory and depth. One thread uses it.</summary>
internal sealed class PacScript(string source, TimeSpan timeout, TimeProvider time) : IDisposable
{
    private const long MaxAllocation = 256 << 20;
    private const int MaxDepth = 256;

    private static readonly Lazy<string> OwnAddress = new(FindOwnAddress);

    private string? _flattened;
    private Engine? _engine;
    private IReadOnlyDictionary<string, IReadOnlyList<IPAddress>> _names = new Dictionary<string, IReadOnlyList<IPAddress>>();

    public PacOutcome Run(WebUrl url, IReadOnlyDictionary<string, IReadOnlyList<IPAddress>> names)
    {
        _names = names;
        try
        {
            // As in browsers, the script does not learn the path of an https URL.
            var shown = url.Scheme == "https" ? $"https://{url.Authority}/" : url.WithoutCredentials().WithoutFragment().Href;
            var engine = _engine ??= Start();
            if (engine.GetValue("FindProxyForURL").IsUndefined())
            {
                return new PacOutcome(Problem: "it has no function FindProxyForURL");
            }

            var result = engine.Invoke("FindProxyForURL", shown, url.Host.Trim('[', ']'));

            // Null is the format's older spelling of DIRECT. Undefined is a script that forgot to answer.
            var answer = result.IsNull() ? "DIRECT" : result.IsString() ? result.AsString() : "";
            return ParseResult(answer) is [_, ..] proxies
                ? new PacOutcome(proxies)
                : new PacOutcome(Problem: "it returned neither a proxy nor DIRECT");
        }
        catch (NameNeededException needed)
        {
            return new PacOutcome(NeededName: needed.Message);
        }
        catch (Exception e)
        {
            // What a stopped script left half done, or hoarded, goes with its engine.
            Dispose();
            return new PacOutcome(Problem: e is TimeoutException ? "it ran out of time" : e.Message.TrimEnd('.'));
        }
    }

    public void Dispose()
    {
        _engine?.Dispose();
        _engine = null;
    }

    /// <summary>
    /// Reads what <c>FindProxyForURL</c> returns, such as <c>PROXY a:3128; SOCKS5 b; DIRECT</c>. It skips what it does not know.
    /// </summary>
    private static List<ProxyInfo> ParseResult(string result) => [.. result.Split(';').Select(ParseEntry).OfType<ProxyInfo>()];

    private static ProxyInfo? ParseEntry(string entry)
    {
        var words = entry.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return (words.FirstOrDefault()?.ToUpperInvariant(), words.ElementAtOrDefault(1)) switch
        {
            ("DIRECT", _) => ProxyInfo.Direct,
            ("PROXY" or "HTTP", { } address) => ProxyInfo.Parse(address),
            ("HTTPS", { } address) => ProxyInfo.Parse($"https://{address}"),
            ("SOCKS" or "SOCKS4", { } address) => ProxyInfo.Parse($"socks4://{address}"),
            ("SOCKS5", { } address) => ProxyInfo.Parse($"socks5h://{address}"),
            _ => null,
        };
    }

    private static string FindOwnAddress() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(network => network.OperationalStatus == OperationalStatus.Up)
        .SelectMany(network => network.GetIPProperties().UnicastAddresses).Select(unicast => unicast.Address)
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
        .FirstOrDefault(IPAddress.Loopback).ToString();

    private Engine Start()
    {
        var engine = new Engine(options =>
        {
            options.TimeoutInterval(timeout).RegexTimeoutInterval(timeout).LimitMemory(MaxAllocation).LimitRecursion(MaxDepth)
                .MaxArraySize(1 << 22);
            options.Constraints.StackOverflowGuard = true;
        });
        Define("__lookUp", arguments => LookUp(arguments.Length > 0 ? arguments[0].ToString() : ""));
        Define("__now", _ => (double)time.GetUtcNow().ToUnixTimeMilliseconds());
        Define("myIpAddress", _ => OwnAddress.Value);
        Define("isInNetEx", arguments => arguments is [var address, var range] &&
            IPAddress.TryParse(address.ToString(), out var parsed) && IPNetwork.TryParse(range.ToString(), out var network) &&
                network.Contains(parsed));
        using var helpers = new StreamReader(typeof(PacScript).Assembly.GetManifestResourceStream("pac-helpers.js")!);
        return engine.Execute(helpers.ReadToEnd()).Execute(_flattened ??= ScriptChains.Flatten(source));

        void Define(string name, Func<JsValue[], JsValue> run) =>
            engine.SetValue(name, new ClrFunction(engine, name, (_, arguments) => run(arguments)));
    }

    private string LookUp(string name)
    {
        if (name.Length == 0 || IPAddress.TryParse(name, out _))
        {
            return name;
        }

        name = name.ToLowerInvariant();
        return string.Join(';', _names.GetValueOrDefault(name) ?? throw new NameNeededException(name));
    }

    /// <summary>Passes through the script's own try and catch, and stops the run.</summary>
    private sealed class NameNeededException(string name) : Exception(name);
}
