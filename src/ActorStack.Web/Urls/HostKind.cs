namespace ActorStack.Web.Urls;

/// <summary>What sort of host a URL has.</summary>
public enum HostKind : byte
{
    /// <summary>There is no authority at all, as in <c>data:,x</c>.</summary>
    None,

    /// <summary>The authority is empty, as in <c>file:///x</c>.</summary>
    Empty,

    /// <summary>A domain name, in lower-case ASCII.</summary>
    Domain,

    /// <summary>An IPv4 address, in dotted decimal however it was written.</summary>
    IPv4,

    /// <summary>An IPv6 address, in brackets.</summary>
    IPv6,

    /// <summary>The uninterpreted host of a scheme that the URL Standard does not know.</summary>
    Opaque,
}
