namespace ActorStack.Security.ContentPolicies;

/// <summary>The answer of a content policy. A rejection holds for this one load only.</summary>
public sealed record PolicyAnswer
{
    /// <summary>An answer, with the reason and the rule of a rejection.</summary>
    public PolicyAnswer(PolicyCode code, string? reason = null, string rule = Rules.ContentPolicy) =>
        (Code, Reason, Rule) = (code, reason, rule);

    /// <summary>Accept, or the ground for rejecting.</summary>
    public PolicyCode Code { get; }

    /// <summary>A sentence for the operator.</summary>
    public string? Reason { get; }

    /// <summary>The code that the refusal gets.</summary>
    public string Rule { get; }

    /// <summary>No objection.</summary>
    public static PolicyAnswer Accept { get; } = new(PolicyCode.Accept);
}

/// <summary>Whether a content policy accepts, and if not, on what ground.</summary>
public enum PolicyCode
{
    /// <summary>No objection.</summary>
    Accept = 1,

    /// <summary>Because of details of the request.</summary>
    RejectRequest = -1,

    /// <summary>Because of the type alone.</summary>
    RejectType = -2,

    /// <summary>Because of the server that it is on, or that asks for it.</summary>
    RejectServer = -3,

    /// <summary>For any other reason.</summary>
    RejectOther = -4,
}
