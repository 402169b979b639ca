using ActorStack.Core.Text;
using ActorStack.Security;

namespace ActorStack.Net.Channels;

/// <summary>Why a load did not finish.</summary>
public sealed record LoadFailure
{
    /// <summary>Describes a failure.</summary>
    public LoadFailure(LoadError error, string reason) => (Error, Reason) = (error, reason);

    /// <summary>The kind of failure.</summary>
    public LoadError Error { get; }

    /// <summary>A sentence for people.</summary>
    public string Reason { get; }

    /// <summary>The code of the rule that refused the load, when <see cref="Error"/> is <see cref="LoadError.Refused"/>.</summary>
    public string? Rule { get; init; }

    /// <summary>The exception behind <see cref="LoadError.Faulted"/> and <see cref="LoadError.StorageFailed"/>.</summary>
    public Exception? Cause { get; init; }

    /// <summary>The rule's code if there is one, and otherwise the error's, such as <c>name-not-resolved</c>.</summary>
    public string Code => Rule ?? Codes.Of(Error);

    /// <summary>What this failure does to a body that had begun to arrive.</summary>
    internal Truncation Truncation => Error switch
    {
        LoadError.BodyTooLarge => Truncation.Length,
        LoadError.TimedOut => Truncation.Time,
        LoadError.ConnectionReset => Truncation.Disconnect,
        _ => Truncation.Unspecified,
    };

    /// <inheritdoc/>
    public override string ToString() => Rule is null ? $"{Code}: {Reason}" : $"refused by rule {Rule}: {Reason}";

    internal static LoadFailure From(Refusal refusal) => new(LoadError.Refused, refusal.Reason) { Rule = refusal.Rule };

    internal static LoadFailure From(Exception exception) => exception switch
    {
        LoadException load => load.Failure,
        RefusedException refused => From(refused.Refusal),

        // Network errors are named where they happen, so what is left of I/O is the disk's.
        IOException or UnauthorizedAccessException => new(LoadError.StorageFailed, exception.Message) { Cause = exception },
        _ => new(LoadError.Faulted, $"{exception.GetType().Name}: {exception.Message}") { Cause = exception },
    };
}
