namespace ActorStack.Security;

/// <summary>Why a load was refused. Wherever a check gives a nullable refusal, null means that the load may go on.</summary>
/// <param name="Rule">The stable code of the rule that decided. The built-in ones are in <see cref="Rules"/>.</param>
/// <param name="Reason">One sentence for the operator. It can quote text from a site, so escape it for wherever it is shown.</param>
public sealed record Refusal(string Rule, string Reason)
{
    /// <summary>The rule, a colon and the reason.</summary>
    public override string ToString() => $"{Rule}: {Reason}";
}
