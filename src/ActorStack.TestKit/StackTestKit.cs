using System.Globalization;
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Net.Channels;
using Akka.TestKit;

namespace ActorStack.TestKit;

/// <summary>
/// An Akka test kit with a network stack in its actor system, for tests that speak to channels and groups by message. It belongs to no
/// test framework: an expectation that is not met throws <see cref="InvalidOperationException"/>.
/// </summary>
/// <example>
/// <code>
/// await using var kit = await StackTestKit.StartAsync();
/// kit.Open(new LoadRequest(WebUrl.Parse(web.Url())));
/// await kit.ExpectMsgAsync&lt;ChannelStarted&gt;();
/// var (body, failure) = await kit.ExpectBodyAsync();
/// </code>
/// </example>
public sealed class StackTestKit : TestKitBase, INoImplicitSender, IAsyncDisposable
{
    private StackTestKit(StackSettings settings)
        : base(new Throwing(), settings.WithHocon("akka.test.single-expect-default = 120 s").AkkaConfig)
    {
    }

    /// <summary>
    /// The stack. It may reach loopback, resolves names with a <see cref="LoopbackResolver"/>, and ignores the environment's proxies.
    /// </summary>
    public NetworkStack Stack { get; private set; } = null!;

    /// <summary>Starts an actor system and a stack in it.</summary>
    /// <param name="settings">Settings in place of the defaults.</param>
    /// <param name="time">A clock in place of the system's.</param>
    public static async Task<StackTestKit> StartAsync(StackSettings? settings = null, TimeProvider? time = null)
    {
        settings = (settings ?? StackSettings.Default).With("net.allow-net", ["127.0.0.0/8", "::1"]);
        var kit = new StackTestKit(settings);
        try
        {
            var setup = new NetworkStackSetup { System = kit.Sys, Resolver = new LoopbackResolver(), Environment = _ => null };
            kit.Stack = await NetworkStack.StartAsync(settings, setup with { Time = time ?? setup.Time });
            return kit;
        }
        catch
        {
            await kit.Sys.Terminate();
            throw;
        }
    }

    /// <summary>Opens a channel whose listener is the test actor.</summary>
    public void Open(LoadRequest request) => Stack.Channels.Tell(new OpenChannel(request), TestActor);

    /// <summary>
    /// After <see cref="ChannelStarted"/>: consumes every <see cref="DataAvailable"/> up to the <see cref="ChannelStopped"/>.
    /// </summary>
    public async Task<(byte[] Body, LoadFailure? Failure)> ExpectBodyAsync()
    {
        var body = new MemoryStream();
        while (true)
        {
            var next = await ExpectMsgAsync<object>(message => message is DataAvailable or ChannelStopped);
            if (next is not DataAvailable piece)
            {
                return (body.ToArray(), ((ChannelStopped)next).Failure);
            }

            body.Write(piece.Data.Span);
            LastSender.Tell(new DataConsumed(), TestActor);
        }
    }

    /// <summary>Stops the stack and the actor system.</summary>
    public async ValueTask DisposeAsync()
    {
        await Stack.DisposeAsync();
        await Sys.Terminate();
    }

    private sealed class Throwing : ITestKitAssertions
    {
        public void Fail(string format = "", params object[] args) =>
            throw new InvalidOperationException(args.Length == 0 ? format : string.Format(CultureInfo.InvariantCulture, format, args));

        public void AssertTrue(bool condition, string format = "", params object[] args)
        {
            if (!condition)
            {
                Fail(format, args);
            }
        }

        public void AssertFalse(bool condition, string format = "", params object[] args) => AssertTrue(!condition, format, args);

        public void AssertEqual<T>(T expected, T actual, string format = "", params object[] args) =>
            AssertEqual(expected, actual, EqualityComparer<T>.Default.Equals, format, args);

        public void AssertEqual<T>(T expected, T actual, Func<T, T, bool> comparer, string format = "", params object[] args) =>
            AssertTrue(comparer(expected, actual), "Expected {0}, but got {1}.", [expected!, actual!]);

        public Exception AssertThrows(Action action) => AssertThrows<Exception>(action);

        public TException AssertThrows<TException>(Action action)
            where TException : Exception => AssertThrowsAsync<TException>(() =>
            {
                action();
                return Task.CompletedTask;
            }).GetAwaiter().GetResult();

        public Task<Exception> AssertThrowsAsync(Func<Task> action) => AssertThrowsAsync<Exception>(action);

        public async Task<TException> AssertThrowsAsync<TException>(Func<Task> action)
            where TException : Exception
        {
            try
            {
                await action();
            }
            catch (TException expected)
            {
                return expected;
            }

            throw new InvalidOperationException($"Expected a {typeof(TException).Name}, but nothing was thrown.");
        }
    }
}
