using ActorStack.Core;

namespace ActorStack.Security;

/// <summary>Carries a refusal out of code that has no other way to return one, such as a connect callback.</summary>
internal sealed class RefusedException(Refusal refusal) : ActorStackException(refusal.Reason)
{
    /// <summary>The rule that decided, and why.</summary>
    public Refusal Refusal { get; } = refusal;
}
