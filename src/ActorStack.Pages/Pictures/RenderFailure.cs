using System.Text.Json.Serialization;

namespace ActorStack.Pages.Pictures;

/// <summary>Why a page has no picture.</summary>
public sealed class RenderFailure
{
    [JsonConstructor]
    internal RenderFailure(string code, string reason) => (Code, Reason) = (code, reason);

    /// <summary>
    /// The code of the load's failure, or <c>not-a-page</c>, <c>paint-timed-out</c>, <c>too-deep</c>, <c>out-of-memory</c> or
    /// <c>paint-failed</c>; with workers also <c>worker-hung</c>, <c>worker-out-of-memory</c>, <c>worker-crashed</c> or
    /// <c>worker-killed</c>.
    /// </summary>
    public string Code { get; }

    /// <summary>A sentence for people.</summary>
    public string Reason { get; }

    /// <summary>The exception behind <c>paint-failed</c>, unless it was thrown in a worker.</summary>
    [JsonIgnore]
    public Exception? Cause { get; internal init; }

    /// <summary>The code and the reason.</summary>
    public override string ToString() => $"{Code}: {Reason}";
}
