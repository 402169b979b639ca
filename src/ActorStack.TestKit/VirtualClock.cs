using Microsoft.Extensions.Time.Testing;

namespace ActorStack.TestKit;

/// <summary>Lets virtual time pass for work that runs on real threads and sockets.</summary>
public static class VirtualClock
{
    /// <summary>
    /// Moves the clock on by a second at a time until the work is done. One long jump would not do, since it could come before the
    /// work has set its timer.
    /// </summary>
    /// <example><code>using var page = await clock.RunUntilAsync(stack.FetchAsync(site.Url("/never")));</code></example>
    /// <exception cref="TimeoutException">The work was not done within two minutes of real time.</exception>
    public static async Task RunUntilAsync(this FakeTimeProvider clock, Task work)
    {
        await Eventually.TrueAsync(
            () =>
            {
                clock.Advance(TimeSpan.FromSeconds(1));
                return work.IsCompleted;
            },
            "the work to end while the clock ran");
        await work;
    }

    /// <inheritdoc cref="RunUntilAsync(FakeTimeProvider, Task)"/>
    public static async Task<T> RunUntilAsync<T>(this FakeTimeProvider clock, Task<T> work)
    {
        await clock.RunUntilAsync((Task)work);
        return await work;
    }
}
