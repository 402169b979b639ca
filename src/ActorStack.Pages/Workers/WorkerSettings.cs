using ActorStack.Core.Configuration;

namespace ActorStack.Pages.Workers;

internal sealed class WorkerSettings(SettingsSection workers)
{
    public IReadOnlyList<string> Command { get; } = workers.List("command");

    public long MaxMemory { get; } = workers.Size("max-memory", 128 << 20, 1L << 40);

    public TimeSpan Grace { get; } = workers.Duration("grace", TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1));
}
