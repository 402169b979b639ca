using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>Decides from protocol flags who may load which scheme, and which principal a response gets.</summary>
public sealed class SecurityManager
{
    private const int MaxNesting = 8;

    private readonly Func<string, ProtocolFlags?> _flagsOf;

    /// <param name="flagsOf">The flags of a scheme's handler, or null if it has none.</param>
    internal SecurityManager(Func<string, ProtocolFlags?> flagsOf) => _flagsOf = flagsOf;

    /// <summary>Whether the two URLs have the same scheme, host and port.</summary>
    public static Refusal? CheckSameOrigin(WebUrl source, WebUrl target) => Principal.ForUrl(source).CheckMayLoad(target);

    /// <summary>The principal of what a load brought from <paramref name="url"/>. Content never gets the system principal.</summary>
    public static Principal GetResultPrincipal(WebUrl url, LoadInfo load)
    {
        if (load.SandboxFlags.HasFlag(SandboxFlags.Origin))
        {
            return Principal.NewNull(load.OriginAttributes);
        }

        var inherits = load.ForceInheritPrincipal || url is { Scheme: "about", Path: "blank" or "srcdoc" };
        return inherits && (load.PrincipalToInherit ?? load.TriggeringPrincipal) is { IsSystem: false } inherited
            ? inherited
            : Principal.ForUrl(url, load.OriginAttributes);
    }

    /// <summary>Whether content with <paramref name="principal"/> may load or link to <paramref name="url"/>.</summary>
    public Refusal? CheckLoadUrl(Principal principal, WebUrl url, LoadCheckFlags flags = LoadCheckFlags.None)
    {
        if (flags.HasFlag(LoadCheckFlags.AutomaticDocumentReplacement) && principal.Url is { } source &&
            _flagsOf(source.Scheme)?.HasFlag(ProtocolFlags.ForbidsAutomaticDocumentReplacement) == true)
        {
            return new Refusal(Rules.Scheme, $"A {source.Scheme}: document may not replace itself.");
        }

        // A wrapper such as jar: is only as safe as each URL inside it.
        var layer = url;
        for (var depth = 0; layer is not null; layer = layer.Inner(), depth++)
        {
            if ((depth == MaxNesting ? "it is nested too deeply" : Objection(principal, layer, flags)) is { } objection)
            {
                return new Refusal(Rules.Scheme, $"{url.Brief()} may not be loaded by {principal}: {objection}.");
            }

            if (layer.Scheme == "jar" && principal.IsSameOrigin(layer))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Like <see cref="CheckLoadUrl(Principal, WebUrl, LoadCheckFlags)"/> for text that may yet be fixed up, as a typed URL is. It is
    /// refused if any reading of it is: <c>/etc/passwd</c> could become a <c>file:</c> URL.
    /// </summary>
    public Refusal? CheckLoadUrl(Principal principal, string text, LoadCheckFlags flags = LoadCheckFlags.None) =>
        UrlFixup.Readings(text).ToList() is { Count: > 0 } readings
            ? readings.Select(url => CheckLoadUrl(principal, url, flags)).FirstOrDefault(refusal => refusal is not null)
            : new Refusal(Rules.Scheme, $"\"{AsciiText.Cut(text, 200)}\" is not a URL.");

    private string? Objection(Principal principal, WebUrl url, LoadCheckFlags checks)
    {
        var known = _flagsOf(url.Scheme);
        var flags = known ?? (url.Scheme == "javascript" ? ProtocolFlags.OpeningExecutesScript | ProtocolFlags.InheritsSecurityContext : 0);
        if (checks.HasFlag(LoadCheckFlags.DisallowInheritPrincipal) && flags.HasFlag(ProtocolFlags.InheritsSecurityContext))
        {
            return "it would inherit the loader's principal";
        }

        if (checks.HasFlag(LoadCheckFlags.DisallowScript) && flags.HasFlag(ProtocolFlags.OpeningExecutesScript))
        {
            return "it would run a script";
        }

        return flags switch
        {
            _ when principal.IsSystem => null,
            _ when known is null => $"nothing handles {url.Scheme}: URLs",
            _ when url.Scheme == "jar" && principal.IsSameOrigin(url) => null,
            _ when flags.HasFlag(ProtocolFlags.DangerousToLoad) => "the scheme is privileged",
            _ when flags.HasFlag(ProtocolFlags.IsLocalFile) =>
                principal.Url?.Scheme == "file" || principal.Has(Capabilities.ReadLocalFiles)
                    ? null
                    : "web content never reads local files",
            _ when flags.HasFlag(ProtocolFlags.IsUiResource) =>
                checks.HasFlag(LoadCheckFlags.AllowChrome) || principal.Url?.Scheme == url.Scheme ? null : "it belongs to the application",
            _ when flags.HasFlag(ProtocolFlags.LoadableBySubsumers) =>
                principal.IsSameOrigin(url.Inner() ?? url) ? null : "only its own origin may load it",
            _ when flags.HasFlag(ProtocolFlags.LoadableByAnyone) => null,
            _ => "its handler does not open it to web content",
        };
    }
}
