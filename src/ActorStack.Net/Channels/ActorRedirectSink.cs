using Akka.Actor;

namespace ActorStack.Net.Channels;

/// <summary>
/// Lets an actor verify redirects: it is sent each <see cref="Redirect"/> and replies with a <see cref="RedirectVerdict"/>.
/// </summary>
public sealed class ActorRedirectSink(IActorRef verifier) : IRedirectSink
{
    string IRedirectSink.Name => verifier.Path.ToStringWithoutAddress();

    async ValueTask<bool> IRedirectSink.VerifyAsync(Redirect redirect, CancellationToken cancellation) =>
        (await verifier.Ask<RedirectVerdict>(redirect, cancellation)).Follow;
}

/// <summary>An actor's answer to a <see cref="Redirect"/>.</summary>
/// <param name="follow">True to follow the redirect, false to veto it.</param>
public sealed class RedirectVerdict(bool follow) : INoSerializationVerificationNeeded
{
    internal bool Follow => follow;
}
