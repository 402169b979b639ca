namespace ActorStack.Security.Loads;

/// <summary>How a load may cross origins. These are the request modes of the Fetch Standard.</summary>
public enum SecurityMode
{
    /// <summary>A document or a frame, which may come from anywhere and gets its own origin.</summary>
    Navigate,

    /// <summary>Any origin, but a response from another one is opaque.</summary>
    NoCors,

    /// <summary>Another origin only if its response agrees.</summary>
    Cors,

    /// <summary>The loader's own origin only.</summary>
    SameOrigin,
}

/// <summary>When cookies and credentials go with a request.</summary>
public enum CookiePolicy
{
    /// <summary>Always.</summary>
    Include,

    /// <summary>Only until the load leaves the loader's origin.</summary>
    SameOrigin,

    /// <summary>Never.</summary>
    Omit,
}

/// <summary>How much of a response its loader may see. It never falls during a load.</summary>
public enum Tainting
{
    /// <summary>All of it.</summary>
    Basic,

    /// <summary>What CORS shares.</summary>
    Cors,

    /// <summary>Nothing: it can be shown or run, but not read.</summary>
    Opaque,
}

/// <summary>Why a load was moved from HTTP to HTTPS.</summary>
internal enum UpgradeCause
{
    /// <summary>It was not.</summary>
    None,

    /// <summary>The document's policy has <c>upgrade-insecure-requests</c>.</summary>
    UpgradeInsecureRequests,

    /// <summary>It is an image, audio or video in a secure page.</summary>
    MixedContent,

    /// <summary>The stack is in HTTPS-only mode.</summary>
    HttpsOnly,
}
