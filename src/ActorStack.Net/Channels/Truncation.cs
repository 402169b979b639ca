namespace ActorStack.Net.Channels;

/// <summary>Why a body is not whole, in the terms of the <c>WARC-Truncated</c> field.</summary>
public enum Truncation
{
    /// <summary>The body is whole.</summary>
    None,

    /// <summary>It reached a size limit.</summary>
    Length,

    /// <summary>It stalled or reached a time limit.</summary>
    Time,

    /// <summary>The connection ended first.</summary>
    Disconnect,

    /// <summary>Another reason: it was cancelled, or its framing or coding is damaged.</summary>
    Unspecified,
}
