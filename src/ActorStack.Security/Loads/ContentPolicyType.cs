namespace ActorStack.Security.Loads;

/// <summary>What a load is for. It chooses the CSP directive, the mixed-content rule and <c>Sec-Fetch-Dest</c>.</summary>
public enum ContentPolicyType
{
    /// <summary>None of the others, such as robots.txt or a prefetch. CSP allows it if any fetch directive does.</summary>
    Other = 1,

    /// <summary>A script.</summary>
    Script = 2,

    /// <summary>An image or an icon.</summary>
    Image = 3,

    /// <summary>A style sheet.</summary>
    Stylesheet = 4,

    /// <summary>The content of an <c>object</c> or <c>embed</c> element.</summary>
#pragma warning disable CA1720 // It is named after the HTML element, not the .NET type.
    Object = 5,
#pragma warning restore CA1720

    /// <summary>A top-level document.</summary>
    Document = 6,

    /// <summary>The document of a frame.</summary>
    Subdocument = 7,

    /// <summary>A timed refresh. Policies are asked whether to process it; the load that follows is a document.</summary>
    Refresh = 8,

    /// <summary>An XBL binding. No content of today's web asks for one.</summary>
    Xbl = 9,

    /// <summary>The <c>ping</c> of a link.</summary>
    Ping = 10,

    /// <summary>An XMLHttpRequest.</summary>
    XmlHttpRequest = 11,

    /// <summary>A request that embedded content makes.</summary>
    ObjectSubrequest = 12,

    /// <summary>The DTD of an XML document.</summary>
    Dtd = 13,

    /// <summary>A web font.</summary>
    Font = 14,

    /// <summary>Audio, video or a text track.</summary>
    Media = 15,

    /// <summary>The handshake of a WebSocket.</summary>
    WebSocket = 16,

    /// <summary>The report of a CSP violation.</summary>
    CspReport = 17,

    /// <summary>An XSLT style sheet.</summary>
    Xslt = 18,

    /// <summary>A beacon.</summary>
    Beacon = 19,

    /// <summary>A call of <c>fetch</c>.</summary>
    Fetch = 20,

    /// <summary>An image from <c>srcset</c> or <c>picture</c>, which unlike other images is never upgraded to HTTPS.</summary>
    ImageSet = 21,

    /// <summary>A web app manifest.</summary>
    WebManifest = 22,

    /// <summary>The script of a worker.</summary>
    Worker = 23,
}
