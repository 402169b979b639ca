namespace ActorStack.Security.Loads;

/// <summary>How much of the referring URL a request reveals.</summary>
public enum ReferrerPolicy
{
    /// <summary>The default: all to the same origin, the origin to others, and nothing from HTTPS to HTTP.</summary>
    StrictOriginWhenCrossOrigin,

    /// <summary>Nothing.</summary>
    NoReferrer,

    /// <summary>All, but nothing from HTTPS to HTTP.</summary>
    NoReferrerWhenDowngrade,

    /// <summary>All to the same origin, and nothing to others.</summary>
    SameOrigin,

    /// <summary>The origin.</summary>
    Origin,

    /// <summary>The origin, but nothing from HTTPS to HTTP.</summary>
    StrictOrigin,

    /// <summary>All to the same origin, and the origin to others.</summary>
    OriginWhenCrossOrigin,

    /// <summary>All.</summary>
    UnsafeUrl,
}
