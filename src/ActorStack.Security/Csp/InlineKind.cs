namespace ActorStack.Security.Csp;

/// <summary>Where inline script or style stands.</summary>
public enum InlineKind
{
    /// <summary>A <c>script</c> element.</summary>
    Script,

    /// <summary>An event handler attribute.</summary>
    ScriptAttribute,

    /// <summary>A <c>javascript:</c> URL.</summary>
    ScriptUrl,

    /// <summary>A <c>style</c> element.</summary>
    Style,

    /// <summary>A <c>style</c> attribute.</summary>
    StyleAttribute,
}
