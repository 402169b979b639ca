namespace ActorStack.Archives.Zip;

/// <summary>Is told when a writer starts on its queue and when it stops.</summary>
public interface IZipQueueObserver
{
    /// <summary>Called before the first change.</summary>
    void OnStart(ZipWriter writer)
    {
    }

    /// <summary>Called once the writer is free again.</summary>
    /// <param name="writer">The writer.</param>
    /// <param name="failure">What stopped the queue early; null when it is empty.</param>
    void OnStop(ZipWriter writer, ZipFailure? failure);
}

/// <summary>A queued change that failed. It has left the queue, and the archive is as it was before it.</summary>
public sealed class ZipFailure
{
    internal ZipFailure(ZipChange change, Exception error) => (Change, Error) = (change, error);

    /// <summary>The change.</summary>
    public ZipChange Change { get; }

    /// <summary>What it threw.</summary>
    public Exception Error { get; }
}
