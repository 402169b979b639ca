using ActorStack.Core.Configuration;
using ActorStack.Net;
using Akka.Actor;

namespace ActorStack.TestKit;

/// <summary>Network stacks that behave the same on every machine, and look up no real name.</summary>
/// <example><code>await using var stack = await TestStack.StartAsync(TestStack.Settings.With("net.max-redirects", "3"));</code></example>
public static class TestStack
{
    /// <summary>Settings to build on: loopback may be reached, crawls are not paced, and the environment's proxies do not count.</summary>
    public static StackSettings Settings { get; } = StackSettings.Default
        .With("net.allow-net", ["127.0.0.0/8", "::1"]).With("net.proxy.use-environment", "off").With("crawl.delay", "0");

    /// <summary>Starts a stack that resolves names with a <see cref="LoopbackResolver"/>.</summary>
    /// <param name="settings"><see cref="Settings"/> by default.</param>
    /// <param name="time">A clock in place of the system's, such as a <c>FakeTimeProvider</c>.</param>
    /// <param name="trusted">An authority to trust, in place of the setting <c>security.ca-files</c>.</param>
    public static Task<NetworkStack> StartAsync(StackSettings? settings = null, TimeProvider? time = null, TestCa? trusted = null) =>
        StartInAsync(null, settings ?? Settings, time, trusted);

    internal static async Task<NetworkStack> StartInAsync(ActorSystem? system, StackSettings settings, TimeProvider? time, TestCa? trusted)
    {
        var setup = new NetworkStackSetup { System = system, Resolver = new LoopbackResolver(), Time = time ?? TimeProvider.System };
        if (trusted is null)
        {
            return await NetworkStack.StartAsync(settings, setup);
        }

        // The stack reads the file once, as it starts.
        var file = Path.GetTempFileName();
        try
        {
            return await NetworkStack.StartAsync(settings.With("security.ca-files", trusted.WritePem(file)), setup);
        }
        finally
        {
            File.Delete(file);
        }
    }
}
