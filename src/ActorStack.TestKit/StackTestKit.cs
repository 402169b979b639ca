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
        : base(new ThrowingAssertions(), settings.WithHocon("akka.test.single-expect-default = 120 s").AkkaConfig)
    {
    }

    /// <summary>The stack, which is set up as a <see cref="TestStack"/> is.</summary>
    public NetworkStack Stack { get; private set; } = null!;

    /// <summary>Starts an actor system and a stack in it.</summary>
    /// <inheritdoc cref="TestStack.StartAsync" path="/param"/>
    public static async Task<StackTestKit> StartAsync(StackSettings? settings = null, TimeProvider? time = null, TestCa? trusted = null)
    {
        settings ??= TestStack.Settings;
        var kit = new StackTestKit(settings);
        try
        {
            kit.Stack = await TestStack.StartInAsync(kit.Sys, settings, time, trusted);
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
}
