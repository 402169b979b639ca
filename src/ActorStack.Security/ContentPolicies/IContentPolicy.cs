using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.ContentPolicies;

/// <summary>
/// A rule of the application's own, asked about every load. It is called on pool threads, many at once. If it throws or does not
/// answer within <c>security.check-timeout</c>, the load is refused.
/// </summary>
public interface IContentPolicy
{
    /// <summary>Asked before a load starts, and again for each redirect.</summary>
    ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation);

    /// <summary>Asked when the response's type is known, before its body is delivered; and before a refresh is followed.</summary>
    ValueTask<PolicyAnswer> ShouldProcessAsync(PolicyRequest request, CancellationToken cancellation) => new(PolicyAnswer.Accept);
}

/// <summary>What a content policy is asked about.</summary>
/// <param name="Type">What the content is for.</param>
/// <param name="Url">Where it is.</param>
/// <param name="LoadInfo">Who asks for it, and from which document.</param>
/// <param name="MimeType">Before the load, the document's guess; afterwards, what the server said. Null if there is none.</param>
public sealed record PolicyRequest(ContentPolicyType Type, WebUrl Url, LoadInfo LoadInfo, string? MimeType);

/// <summary>The answer of a content policy. A rejection holds for this one load only.</summary>
/// <param name="Code">Accept, or the ground for rejecting.</param>
/// <param name="Reason">A sentence for the operator.</param>
/// <param name="Rule">The code that the refusal gets.</param>
public sealed record PolicyAnswer(PolicyCode Code, string? Reason = null, string Rule = Rules.ContentPolicy)
{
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
