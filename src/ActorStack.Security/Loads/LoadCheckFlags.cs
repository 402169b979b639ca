namespace ActorStack.Security.Loads;

/// <summary>Makes the scheme check of one load stricter or looser.</summary>
[Flags]
public enum LoadCheckFlags
{
    /// <summary>The standard check.</summary>
    None = 0,

    /// <summary>The load replaces its document and nobody asked for it, as with a meta refresh.</summary>
    AutomaticDocumentReplacement = 1 << 0,

    /// <summary>Schemes marked <see cref="ProtocolFlags.IsUiResource"/> may be loaded.</summary>
    AllowChrome = 1 << 1,

    /// <summary>Schemes that take their loader's principal are refused, even to the system principal.</summary>
    DisallowInheritPrincipal = 1 << 2,

    /// <summary>Schemes that run a script are refused, even to the system principal.</summary>
    DisallowScript = 1 << 3,
}
