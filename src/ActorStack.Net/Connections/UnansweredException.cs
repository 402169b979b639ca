using ActorStack.Net.Channels;

namespace ActorStack.Net.Connections;

/// <summary>Whether HTTP/2 itself may be why a request got no answer.</summary>
internal enum Http2Fault
{
    None,

    /// <summary>This request should be tried over HTTP/1.1.</summary>
    Passing,

    /// <summary>So should later ones: the server asks for HTTP/1.1, or its HTTP/2 is broken.</summary>
    Lasting,
}

/// <summary>The request got no answer at all, in a way that another connection might not repeat.</summary>
internal sealed class UnansweredException(LoadFailure failure, bool wasSent = true, Http2Fault fault = Http2Fault.None)
    : Exception(failure.Reason)
{
    public LoadFailure Failure => failure;

    public bool WasSent => wasSent;

    public Http2Fault Fault => fault;
}
