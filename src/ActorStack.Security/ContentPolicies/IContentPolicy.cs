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
