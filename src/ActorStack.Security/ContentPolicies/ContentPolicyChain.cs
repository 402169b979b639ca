using System.Collections.Immutable;
using ActorStack.Core.Text;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.ContentPolicies;

/// <summary>
/// The content policies of a stack: the built-in ones, then the application's in the order added. The first rejection decides.
/// </summary>
public sealed class ContentPolicyChain
{
    private readonly TimeSpan _timeout;
    private readonly TimeProvider _clock;
    private readonly IContentPolicy[] _builtIn;
    private ImmutableArray<IContentPolicy> _policies;

    internal ContentPolicyChain(IContentPolicy[] builtIn, TimeSpan timeout, TimeProvider clock) =>
        (_builtIn, _policies, _timeout, _clock) = (builtIn, [.. builtIn], timeout, clock);

    internal bool IsEmpty => _policies.IsEmpty;

    /// <summary>Puts a policy at the end. Loads that are under way meet it at their next check.</summary>
    public void Add(IContentPolicy policy) => ImmutableInterlocked.Update(ref _policies, policies => policies.Add(policy));

    /// <summary>Takes a policy out, and says whether it was there.</summary>
    public bool Remove(IContentPolicy policy) => ImmutableInterlocked.Update(ref _policies, policies => policies.Remove(policy));

    internal async ValueTask<Refusal?> ShouldLoadAsync(WebUrl url, LoadInfo load, CancellationToken cancellation)
    {
        var refusal = load is { IsRefresh: true, RedirectChainIncludingInternal.IsEmpty: true }
            ? await ShouldProcessAsync(new PolicyRequest(ContentPolicyType.Refresh, url, load, null), cancellation)
            : null;
        return refusal ?? await AskAllAsync(new PolicyRequest(load.Type, url, load, load.MimeTypeGuess), isLoad: true, cancellation);
    }

    internal ValueTask<Refusal?> ShouldProcessAsync(PolicyRequest request, CancellationToken cancellation) =>
        AskAllAsync(request, isLoad: false, cancellation);

    private static ValueTask<PolicyAnswer> Ask(IContentPolicy policy, PolicyRequest request, bool isLoad, CancellationToken cancellation) =>
        isLoad ? policy.ShouldLoadAsync(request, cancellation) : policy.ShouldProcessAsync(request, cancellation);

    private async ValueTask<Refusal?> AskAllAsync(PolicyRequest request, bool isLoad, CancellationToken cancellation)
    {
        foreach (var policy in _policies)
        {
            var answer = Array.IndexOf(_builtIn, policy) >= 0
                ? await Ask(policy, request, isLoad, cancellation)
                : await AskStrangerAsync(policy, request, isLoad, cancellation);
            if (answer.Code != PolicyCode.Accept)
            {
                var ground = Enum.IsDefined(answer.Code) ? Codes.Of(answer.Code) : "an unknown code";
                return new Refusal(answer.Rule, answer.Reason ?? $"The content policy {policy.GetType().Name} answered {ground}.");
            }
        }

        return null;
    }

    // On another thread, so that even a policy that blocks is timed out and holds up no channel.
    private async Task<PolicyAnswer> AskStrangerAsync(
        IContentPolicy policy, PolicyRequest request, bool isLoad, CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(_timeout, _clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellation);
        var token = either.Token;
        string problem;
        try
        {
            if (await Task.Run(() => Ask(policy, request, isLoad, token).AsTask(), token).WaitAsync(token) is { } answer)
            {
                return answer;
            }

            problem = "gave no answer";
        }
        catch (Exception e) when (!cancellation.IsCancellationRequested)
        {
            problem = deadline.IsCancellationRequested
                ? $"did not answer within {Quantity.FormatTime(_timeout)}"
                : $"failed: {e.Message.TrimEnd('.')}";
        }

        return new PolicyAnswer(PolicyCode.RejectOther, $"The content policy {policy.GetType().Name} {problem}.", Rules.CheckFailed);
    }
}
