namespace ActorStack.Web.Urls;

/// <summary>Where the parts before the path lie in a URL's text. A relative link shares these with its base. No port is -1.</summary>
internal readonly record struct UrlHead(string Scheme, int HostStart, int HostEnd, int PathStart, int Port, HostKind HostKind);
