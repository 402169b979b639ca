using Jint;

namespace ActorStack.Pages.Scripts;

/// <summary>Ends all scripts of a page. No script can catch it.</summary>
internal sealed class ScriptLimitException(string message) : Exception(message);

/// <summary>The time and memory that all the engines of a page share. Jint's own limits would start afresh with each callback.</summary>
internal sealed class ScriptBudget(ScriptOptions options, TimeProvider time, CancellationToken cancellation) : Constraint
{
    private readonly long _start = time.GetTimestamp();
    private readonly long _allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    private TimeSpan _waited;

    public override bool IsAmortizable => true;

    public override void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        if (time.GetElapsedTime(_start) - _waited > options.Timeout)
        {
            throw new ScriptLimitException($"Scripts were stopped at scripts.timeout, {options.Timeout.TotalSeconds:0.##} s.");
        }

        if (GC.GetAllocatedBytesForCurrentThread() - _allocatedBefore > options.MaxAllocatedBytes)
        {
            throw new ScriptLimitException($"Scripts were stopped at scripts.max-allocation, {options.MaxAllocatedBytes >> 20} MiB.");
        }
    }

    public override void Reset()
    {
    }

    /// <summary>Blocks until work elsewhere is done, without charging the scripts for it.</summary>
    public T Wait<T>(Task<T> task) => task.IsCompletedSuccessfully ? task.Result : Wait(() => task.GetAwaiter().GetResult());

    public T Wait<T>(Func<T> block)
    {
        var start = time.GetTimestamp();
        try
        {
            return block();
        }
        finally
        {
            _waited += time.GetElapsedTime(start);
        }
    }
}
