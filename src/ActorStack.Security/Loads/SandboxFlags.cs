namespace ActorStack.Security.Loads;

/// <summary>What a sandbox takes from a document. Restrictions on windows, such as pop-ups, mean nothing here and are left out.</summary>
[Flags]
internal enum SandboxFlags
{
    /// <summary>No sandbox.</summary>
    None = 0,

    /// <summary>The document gets a null principal.</summary>
    Origin = 1 << 0,

    /// <summary>No script is loaded or run.</summary>
    Scripts = 1 << 1,

    /// <summary>No form is submitted.</summary>
    Forms = 1 << 2,

    /// <summary>A refresh is not followed.</summary>
    AutomaticFeatures = 1 << 3,

    /// <summary>A frame may not navigate the top-level document.</summary>
    TopNavigation = 1 << 4,

    /// <summary>What an empty <c>sandbox</c> attribute takes.</summary>
    All = Origin | Scripts | Forms | AutomaticFeatures | TopNavigation,
}

/// <summary>Reads the <c>sandbox</c> attribute and the CSP directive of that name.</summary>
internal static class SandboxTokens
{
    /// <summary>The restrictions that <paramref name="tokens"/> leave in place. Null, for an absent attribute, gives none.</summary>
    public static SandboxFlags Parse(string? tokens) =>
        tokens is null
            ? SandboxFlags.None
            : AsciiText.Words(tokens).Aggregate(SandboxFlags.All, (flags, token) => flags & ~Lifted(token.ToLowerInvariant()));

    private static SandboxFlags Lifted(string token) => token switch
    {
        "allow-same-origin" => SandboxFlags.Origin,
        "allow-scripts" => SandboxFlags.Scripts | SandboxFlags.AutomaticFeatures,
        "allow-forms" => SandboxFlags.Forms,
        "allow-top-navigation" => SandboxFlags.TopNavigation,
        _ => SandboxFlags.None,
    };
}
