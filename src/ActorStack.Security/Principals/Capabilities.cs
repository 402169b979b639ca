namespace ActorStack.Security.Principals;

/// <summary>Whether a principal may enable a capability. The order matters: of several answers, the least counts.</summary>
public enum CapabilityState
{
    /// <summary>Never.</summary>
    Denied = 1,

    /// <summary>Nobody has decided, so it is not enabled.</summary>
    Unknown = 2,

    /// <summary>Only once the operator has agreed. The stack asks nobody, so until then it is not enabled.</summary>
    WithUserPermission = 3,

    /// <summary>Yes.</summary>
    Granted = 4,
}

/// <summary>The capabilities that the stack itself asks about. An application may use any other name without a space for its own.</summary>
public static class Capabilities
{
    /// <summary>Load URLs of schemes that read the local disk.</summary>
    public const string ReadLocalFiles = "read-local-files";

    /// <summary>Read responses from any origin, without CORS.</summary>
    public const string ReadAnyOrigin = "read-any-origin";

    internal static string[] Split(string capabilities) => capabilities.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    internal static bool Has(this Principal principal, string capability) =>
        principal.IsSystem || (principal.Grants is not null && principal.CanEnable(capability) == CapabilityState.Granted);
}
