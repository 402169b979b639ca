namespace ActorStack.Crawler.Scanning;

/// <summary>What a link is for. Every kind after <see cref="Frame"/> is something that a page needs in order to be shown.</summary>
public enum LinkKind
{
    /// <summary>A hyperlink, or a <c>link</c> element that names a related document.</summary>
    Page,

    /// <summary>The target of a Refresh header or meta element.</summary>
    Refresh,

    /// <summary>The document of a frame or iframe.</summary>
    Frame,

    /// <summary>An image or icon, from markup or from CSS.</summary>
    Image,

    /// <summary>A linked or imported style sheet.</summary>
    StyleSheet,

    /// <summary>A classic script or a module.</summary>
    Script,

    /// <summary>A web font.</summary>
    Font,

    /// <summary>Audio, video or a text track.</summary>
    Media,

    /// <summary>The content of an <c>object</c>, <c>embed</c> or <c>applet</c> element.</summary>
    Embed,

    /// <summary>A web app manifest.</summary>
    Manifest,

    /// <summary>Any further requisite, such as data that is preloaded.</summary>
    Other,
}
