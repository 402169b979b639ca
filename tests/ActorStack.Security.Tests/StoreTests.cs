using ActorStack.Core.Configuration;
using Akka.Actor;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Security.Tests;

/// <summary>An actor system, a profile and a clock, for tests of the stores.</summary>
public abstract class StoreTests : IAsyncLifetime
{
    private protected ActorSystem Actors { get; } = ActorSystem.Create("test", StackSettings.Default.AkkaConfig);

    private protected TempFolder Folder { get; } = new();

    private protected FakeTimeProvider Clock { get; } = new(DateTimeOffset.UtcNow);

    private protected SecuritySettings Profile =>
        Given.Settings(("profile.folder", Folder["profile"]), ("security.watch-interval", "10 ms"));

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await Actors.Terminate();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }
}
