using ActorStack.Core.Configuration;
using ActorStack.Net.Certificates;
using ActorStack.Security;
using ActorStack.Security.Addresses;
using ActorStack.Security.Certificates;
using ActorStack.Security.ContentPolicies;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Net.Checks;

/// <summary>The security services of one network stack, and the checks that its channels make with them.</summary>
public sealed partial class SecurityStack : IAsyncDisposable
{
    private readonly SecuritySettings _settings;
    private readonly Sites _sites;
    private readonly DocumentRules _rules;
    private readonly Preflighter _preflighter;
    private readonly CspReporter? _reporter;

    private SecurityStack(
        SecuritySettings settings, Sites sites, SecurityManager manager, PermissionManager permissions, CertificateStorage certificates,
        OwnFetch fetch, TimeProvider clock)
    {
        (_settings, _sites, Manager, Permissions, Certificates) = (settings, sites, manager, permissions, certificates);
        Guard = new AddressGuard(
            settings.AllowedNetworks, settings.OnlyHosts, (host, job) => permissions.Test(host, PermissionTypes.PrivateNetwork, job));
        ContentPolicies = new ContentPolicyChain(BuiltInPolicies(settings, permissions), settings.CheckTimeout, clock);
        Tls = new TlsClient(
            new CertificateVerifier(certificates, settings.CaFiles),
            settings.FetchesIntermediates ? new IssuerFetcher(fetch, settings.CheckTimeout, clock) : null);
        _rules = new DocumentRules(manager, settings);
        _preflighter = new Preflighter(fetch, clock);
        _reporter = settings.SendsCspReports ? new CspReporter(fetch, settings.CheckTimeout) : null;
        permissions.Changed += change => Withdraw(change.Permission is null or { Type: PermissionTypes.PrivateNetwork });
        certificates.Changed += change => Withdraw(change is SetRevocations { IsRevoked: true } or AddCrliteFile or SetHostException);
    }

    /// <summary>Raised when a connection that was accepted might no longer be, so that none is used again.</summary>
    internal event Action? TrustWithdrawn;

    /// <summary>Decides which addresses may be connected to.</summary>
    public AddressGuard Guard { get; }

    /// <summary>Decides who may load which scheme, by the flags of the stack's protocol handlers.</summary>
    public SecurityManager Manager { get; }

    /// <summary>The content policies, to which an application can add its own.</summary>
    public ContentPolicyChain ContentPolicies { get; }

    /// <summary>What each host may do.</summary>
    public PermissionManager Permissions { get; }

    /// <summary>Revocations, intermediates and host exceptions.</summary>
    public CertificateStorage Certificates { get; }

    internal TlsClient Tls { get; }

    /// <summary>
    /// The document that a response makes. Its violations are also reported to its site, if the operator has asked for that.
    /// </summary>
    /// <param name="url">The final URL.</param>
    /// <param name="headers">The response's headers.</param>
    /// <param name="load">The load that brought it.</param>
    /// <param name="onViolation">Is told of each CSP violation in the document and its frames, on any thread.</param>
    public DocumentContext OpenDocument(WebUrl url, HeaderLookup headers, LoadInfo? load = null, Action<CspViolation>? onViolation = null)
    {
        var document = DocumentContext.ForResponse(url, headers, load);
        if (_reporter is { } reporter && document.Parent is null)
        {
            onViolation += violation => reporter.Report(violation, document.Principal.OriginAttributes);
        }

        return onViolation is null ? document : document with { OnViolation = document.OnViolation + onViolation };
    }

    /// <summary>
    /// Whether a document may load a URL that it names, by scheme, sandbox, mixed content and CSP. It does no I/O, and allocates
    /// nothing for an ordinary link in a page without a policy. The load itself still goes through every check.
    /// </summary>
    internal LinkDecision CheckLink(
        DocumentContext document, WebUrl url, ContentPolicyType type, string? nonce = null, string? integrity = null) =>
        _rules.CheckLink(document, url, type, nonce, integrity);

    /// <summary>Sends the reports that are waiting, and closes the stores.</summary>
    public async ValueTask DisposeAsync()
    {
        await (_reporter?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Permissions.DisposeAsync();
        await Certificates.DisposeAsync();
    }

    internal static async Task<SecurityStack> StartAsync(
        IActorRefFactory actors, StackSettings stackSettings, Func<EffectiveTldService> domains, Func<string, ProtocolFlags?> flagsOf,
        OwnFetch fetch, TimeProvider clock)
    {
        var (settings, sites) = (new SecuritySettings(stackSettings), new Sites(domains));
        var permissions = await PermissionManager.OpenAsync(actors, settings, sites, clock);
        CertificateStorage? certificates = null;
        try
        {
            certificates = await CertificateStorage.OpenAsync(actors, settings, clock);
            return new SecurityStack(settings, sites, new SecurityManager(flagsOf), permissions, certificates, fetch, clock);
        }
        catch
        {
            await permissions.DisposeAsync();
            await (certificates?.DisposeAsync() ?? ValueTask.CompletedTask);
            throw;
        }
    }

    private static IContentPolicy[] BuiltInPolicies(SecuritySettings settings, PermissionManager permissions)
    {
        List<IContentPolicy> policies = settings.BlockedTypes.Length == 0
            ? []
            : [new BlockedTypesPolicy(settings.BlockedTypes, permissions)];
        foreach (var path in settings.BlockLists)
        {
            policies.Add(new BlockListPolicy(BlockList.Read(path), permissions));
        }

        return [.. policies];
    }

    private void Withdraw(bool isWithdrawn)
    {
        if (isWithdrawn)
        {
            TrustWithdrawn?.Invoke();
        }
    }
}
