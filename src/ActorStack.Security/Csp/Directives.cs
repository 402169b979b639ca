using ActorStack.Security.Loads;

namespace ActorStack.Security.Csp;

/// <summary>For each kind of load, its directive and then those that stand in for it, in order.</summary>
// https://w3c.github.io/webappsec-csp/#directive-fallback-list
internal static class Directives
{
    public static readonly string[] Eval = ["script-src", Default];
    public static readonly string[] BaseUri = ["base-uri"];
    public static readonly string[] FormAction = ["form-action"];
    public static readonly string[] FrameAncestors = ["frame-ancestors"];

    /// <summary>Every directive that governs fetching.</summary>
    public static readonly string[] Fetching =
    [
        "child-src", "connect-src", "font-src", "frame-src", "img-src", "manifest-src", "media-src", "object-src", "script-src",
        "script-src-elem", "style-src", "style-src-elem", "worker-src",
    ];

    private const string Default = "default-src";

    private static readonly string[] ScriptElement = ["script-src-elem", "script-src", Default];
    private static readonly string[] ScriptAttribute = ["script-src-attr", "script-src", Default];
    private static readonly string[] StyleElement = ["style-src-elem", "style-src", Default];
    private static readonly string[] StyleAttribute = ["style-src-attr", "style-src", Default];
    private static readonly string[] Worker = ["worker-src", "child-src", "script-src", Default];
    private static readonly string[] Frame = ["frame-src", "child-src", Default];
    private static readonly string[] Image = ["img-src", Default];
    private static readonly string[] Font = ["font-src", Default];
    private static readonly string[] Media = ["media-src", Default];
    private static readonly string[] Embedded = ["object-src", Default];
    private static readonly string[] Manifest = ["manifest-src", Default];
    private static readonly string[] Connect = ["connect-src", Default];
    private static readonly string[] Unspecific = [Default];

    /// <summary>Null for a type that no fetch directive governs.</summary>
    public static string[]? For(ContentPolicyType type) => type switch
    {
        ContentPolicyType.Document or ContentPolicyType.Refresh or ContentPolicyType.CspReport => null,
        ContentPolicyType.Script or ContentPolicyType.Xslt or ContentPolicyType.Xbl => ScriptElement,
        ContentPolicyType.Stylesheet => StyleElement,
        ContentPolicyType.Image or ContentPolicyType.ImageSet => Image,
        ContentPolicyType.Object or ContentPolicyType.ObjectSubrequest => Embedded,
        ContentPolicyType.Subdocument => Frame,
        ContentPolicyType.Font => Font,
        ContentPolicyType.Media => Media,
        ContentPolicyType.WebManifest => Manifest,
        ContentPolicyType.Worker => Worker,
        ContentPolicyType.Other or ContentPolicyType.Dtd => Unspecific,
        _ => Connect,
    };

    public static string[] For(InlineKind kind) => kind switch
    {
        InlineKind.ScriptAttribute => ScriptAttribute,
        InlineKind.Style => StyleElement,
        InlineKind.StyleAttribute => StyleAttribute,
        _ => ScriptElement,
    };
}
