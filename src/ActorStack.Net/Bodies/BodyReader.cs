using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>
/// A stage that a body is pulled through. A stage lends out its own buffer, or passes on the one below, so bytes are copied only where
/// they change or are kept. Nothing is read until it is asked for, which is all that back-pressure takes.
/// </summary>
internal abstract class BodyReader
{
    /// <summary>Whether some stage keeps the body, and so wants the rest of it even if the listener does not.</summary>
    public virtual bool IsKept => false;

    /// <summary>The next bytes, valid until the next call; empty at the end. A failure is a <see cref="LoadException"/>.</summary>
    public abstract ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation);

    /// <summary>Releases everything. Called once, with the load's failure if it has one, and never during a read.</summary>
    public virtual ValueTask CloseAsync(LoadFailure? failure) => default;
}

/// <summary>A stage that reads from another.</summary>
internal abstract class BodyFilter(BodyReader source) : BodyReader
{
    public override bool IsKept => source.IsKept;

    protected BodyReader Source => source;

    public override ValueTask CloseAsync(LoadFailure? failure) => source.CloseAsync(failure);
}
