namespace ActorStack.Net.Channels;

/// <summary>Decides whether a channel may follow a redirect.</summary>
public interface IRedirectSink
{
    /// <summary>What the story of a load calls this sink.</summary>
    string Name => GetType().Name;

    /// <summary>
    /// Returns true to let the channel go on. False, an exception or no answer in time is a veto: the channel then delivers the 3xx
    /// response itself, or fails with <see cref="LoadError.RedirectVetoed"/> if the redirect was internal.
    /// </summary>
    ValueTask<bool> VerifyAsync(Redirect redirect, CancellationToken cancellation);
}
