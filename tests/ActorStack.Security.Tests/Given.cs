using ActorStack.Core.Configuration;
using ActorStack.Security.Loads;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Tests;

/// <summary>Short ways to make what the checks take.</summary>
internal static class Given
{
    public static Sites Sites { get; } = new(() => EffectiveTldService.Default);

    public static SecurityManager Manager { get; } = new(scheme => scheme switch
    {
        "http" or "https" or "ws" or "wss" or "jar" => ProtocolFlags.LoadableByAnyone,
        "data" => ProtocolFlags.LoadableByAnyone | ProtocolFlags.InheritsSecurityContext,
        "about" => ProtocolFlags.LoadableByAnyone,
        "file" => ProtocolFlags.IsLocalFile,
        "app" => ProtocolFlags.IsUiResource,
        "admin" => ProtocolFlags.DangerousToLoad | ProtocolFlags.LoadableByAnyone,
        "blob" => ProtocolFlags.LoadableBySubsumers,
        "mail" => ProtocolFlags.DangerousToLoad | ProtocolFlags.ForbidsAutomaticDocumentReplacement,
        "run" => ProtocolFlags.LoadableByAnyone | ProtocolFlags.OpeningExecutesScript,
        "silent" => ProtocolFlags.None,
        _ => null,
    });

    public static DocumentRules Checks { get; } = new(Manager, Settings());

    public static WebUrl Url(string text) => WebUrl.Parse(text);

    public static SecuritySettings Settings(params (string Key, string Value)[] values) =>
        new(values.Aggregate(StackSettings.Default, (settings, value) => settings.With(value.Key, value.Value)));

    public static HeaderLookup Headers(params string[] lines) => name =>
        lines.Where(line => line.StartsWith(name + ": ", StringComparison.OrdinalIgnoreCase))
            .Select(line => line[(name.Length + 2)..]).ToList() is [_, ..] values ? string.Join(", ", values) : null;

    public static DocumentContext Page(string url, params string[] headers) => DocumentContext.ForResponse(Url(url), Headers(headers));

    public static DocumentContext Frame(this DocumentContext parent, string url, string sandbox = null) => DocumentContext.ForResponse(
        Url(url), Headers(), parent.Loads(ContentPolicyType.Subdocument) with { SandboxFlags = SandboxTokens.Parse(sandbox) });

    public static LoadInfo Loads(this DocumentContext document, ContentPolicyType type) => LoadInfo.ForSubresource(document, type);

    /// <summary>The rule that refuses the load, or null.</summary>
    public static string RuleFor(this LoadInfo load, string url) => Checks.Check(Url(url), load).Refusal?.Rule;

    /// <summary>The load after each of the URLs has been checked, and all but the last have redirected.</summary>
    public static LoadInfo Through(this LoadInfo load, params string[] urls) =>
        Checks.Check(Url(urls[^1]), urls.Length == 1 ? load : load.Through(urls[..^1]).AfterRedirect(Url(urls[^2]))).LoadInfo;
}
