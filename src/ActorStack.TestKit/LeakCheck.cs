using System.Diagnostics;
using ActorStack.Core.Ownership;

namespace ActorStack.TestKit;

/// <summary>
/// Checks that every channel, load group, cache descriptor, pooled buffer, font and document that was made since the check began has been
/// let go. It sees the whole process, so a test that uses it must not run beside others.
/// </summary>
/// <example><code>using var leaks = new LeakCheck(); await RunAsync(); await leaks.AssertNoneAsync();</code></example>
public sealed class LeakCheck : IDisposable
{
    private readonly OwnershipGraph _graph = new(TimeProvider.System);
    private readonly OwnershipGraph? _before;

    /// <summary>Begins to track.</summary>
    public LeakCheck() => _before = Owners.Exchange(_graph);

    /// <summary>Returns once nothing is held.</summary>
    /// <param name="patience">How long work that is still ending may take; a minute by default.</param>
    /// <exception cref="InvalidOperationException">Something has leaked. The message names it, and the path that holds it.</exception>
    public async Task AssertNoneAsync(TimeSpan? patience = null)
    {
        var started = Stopwatch.GetTimestamp();
        while (new CycleAnalysis(_graph.Capture()) is { Nodes.Count: > 0 } analysis)
        {
            if (analysis.Garbage.Any() || Stopwatch.GetElapsedTime(started) >= (patience ?? TimeSpan.FromMinutes(1)))
            {
                throw new InvalidOperationException($"Something has leaked.\n{LeakReport.Write(analysis, TimeSpan.Zero)}");
            }

            await Task.Delay(100);
        }
    }

    /// <summary>Ends the tracking.</summary>
    public void Dispose() => Owners.Exchange(_before);
}
