using System.Text.Json.Serialization;

namespace ActorStack.Security;

/// <summary>Why a load was refused. Wherever a check gives a nullable refusal, null means that the load may go on.</summary>
public sealed record Refusal
{
    [JsonConstructor]
    internal Refusal(string rule, string reason) => (Rule, Reason) = (rule, reason);

    /// <summary>The stable code of the rule that decided. The built-in ones are in <see cref="Rules"/>.</summary>
    public string Rule { get; }

    /// <summary>One sentence for the operator. It can quote text from a site, so escape it for wherever it is shown.</summary>
    public string Reason { get; }

    /// <summary>The rule, a colon and the reason.</summary>
    public override string ToString() => $"{Rule}: {Reason}";
}
