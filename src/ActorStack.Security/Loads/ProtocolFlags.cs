namespace ActorStack.Security.Loads;

/// <summary>What a protocol handler says of its URLs. Web content may load a scheme only if a flag says so.</summary>
[Flags]
public enum ProtocolFlags
{
    /// <summary>An ordinary URL, with an authority and relative forms, that only the system principal may load.</summary>
    None = 0,

    /// <summary>There are no relative URLs, as with <c>about:</c>.</summary>
    NoRelative = 1 << 0,

    /// <summary>There is no authority, as with <c>file:</c>.</summary>
    NoAuthority = 1 << 1,

    /// <summary>Loads can go through a proxy.</summary>
    AllowsProxy = 1 << 2,

    /// <summary>Loads can go through an HTTP proxy. It counts only with <see cref="AllowsProxy"/>.</summary>
    AllowsHttpProxy = 1 << 3,

    /// <summary>The URL has no origin, and its document takes that of its loader.</summary>
    InheritsSecurityContext = 1 << 4,

    /// <summary>A document of this scheme may not replace itself, as a meta refresh would.</summary>
    ForbidsAutomaticDocumentReplacement = 1 << 5,

    /// <summary>Any page may load it.</summary>
    LoadableByAnyone = 1 << 6,

    /// <summary>Only the system principal may load it.</summary>
    DangerousToLoad = 1 << 7,

    /// <summary>It is part of the application, and content may load it only with <see cref="LoadCheckFlags.AllowChrome"/>.</summary>
    IsUiResource = 1 << 8,

    /// <summary>It reads the local disk.</summary>
    IsLocalFile = 1 << 9,

    /// <summary>Loading has side effects, so the result is not fit to be saved.</summary>
    NonPersistable = 1 << 10,

    /// <summary>Its channels deliver no data.</summary>
    DoesNotReturnData = 1 << 11,

    /// <summary>Loading does not touch the network.</summary>
    IsLocalResource = 1 << 12,

    /// <summary>Opening it runs a script.</summary>
    OpeningExecutesScript = 1 << 13,

    /// <summary>Only a principal that subsumes the URL's own may load it.</summary>
    LoadableBySubsumers = 1 << 14,
}
