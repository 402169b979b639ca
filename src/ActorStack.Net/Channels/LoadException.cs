using ActorStack.Core;

namespace ActorStack.Net.Channels;

/// <summary>
/// Carries a failure where a value cannot be returned. A protocol handler or an interceptor throws it to fail a load, and a body
/// stream throws it to its reader.
/// </summary>
public sealed class LoadException(LoadFailure failure) : ActorStackException(failure.Reason, failure.Cause)
{
    /// <summary>Creates the exception with a new failure.</summary>
    public LoadException(LoadError error, string reason)
        : this(new LoadFailure(error, reason))
    {
    }

    /// <summary>Why the load failed.</summary>
    public LoadFailure Failure => failure;
}
