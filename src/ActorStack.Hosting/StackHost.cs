using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Names;
using ActorStack.Security.ContentPolicies;
using Akka;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Hosting.Logging;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorStack.Hosting;

/// <summary>
/// Owns a host's network stack. It starts when it is first asked for, and with the host at the latest, so bad settings stop the start.
/// </summary>
internal sealed class StackHost(IServiceProvider services, StackSettings settings, ILoggerFactory loggers)
    : IHostedService, IHealthCheck, IAsyncDisposable, IDisposable
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private ActorSystem? _ownSystem;
    private NetworkStack? _stack;

    // A service cannot be made asynchronously, and the start only reads a few files.
    public NetworkStack Stack
    {
        get
        {
            var hosted = services.GetService<ActorSystem>();
            lock (_gate)
            {
                return _stack ?? Start(hosted);
            }
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.FromResult(Stack);

    // Services that stop after this one may still be using the stack, so it ends with the container, or with the host's actor system.
    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(AnswerTime);
        using var probe = await Stack.FetchAsync("about:blank", limit.Token);

        // A policy that allows only some sites refuses this one too, which shows as well as a response does that channels run.
        return probe.Failure is { Error: not LoadError.Refused } failure
            ? HealthCheckResult.Unhealthy($"A channel could not be opened ({failure})")
            : HealthCheckResult.Healthy();
    }

    public async ValueTask DisposeAsync()
    {
        await (_stack?.DisposeAsync() ?? default);
        await (_ownSystem?.Terminate() ?? Task.CompletedTask);
    }

    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    // Services are resolved on this thread, so a policy whose constructor takes the stack gets it, while other threads wait for the policy.
    private NetworkStack Start(ActorSystem? hosted)
    {
        var setup = new NetworkStackSetup
        {
            Time = services.GetService<TimeProvider>() ?? TimeProvider.System,
            Resolver = services.GetService<IHostResolver>(),
        };
        var stack = _stack = Task.Run(() => StartStackAsync(hosted, setup)).GetAwaiter().GetResult();
        try
        {
            foreach (var policy in services.GetServices<IContentPolicy>())
            {
                stack.Security.ContentPolicies.Add(policy);
            }

            return stack;
        }
        catch
        {
            _stack = null;
            ((IDisposable)stack).Dispose();
            throw;
        }
    }

    private async Task<NetworkStack> StartStackAsync(ActorSystem? hosted, NetworkStackSetup setup)
    {
        if (hosted?.Settings.Config.HasPath(Dispatchers.Disk) == false)
        {
            throw new SettingsException("The host has an actor system that is not set up for ActorStack. Call WithActorStack in AddAkka.");
        }

        var stack = await NetworkStack.StartAsync(settings, setup with { System = hosted ?? (_ownSystem ??= CreateSystem()) });
        CoordinatedShutdown.Get(stack.System).AddTask(CoordinatedShutdown.PhaseBeforeActorSystemTerminate, "stop-actorstack", async () =>
        {
            await stack.DisposeAsync();
            return Done.Instance;
        });
        return stack;
    }

    private ActorSystem CreateSystem()
    {
        var level = loggers.CreateLogger<ActorSystem>().IsEnabled(LogLevel.Debug) ? "DEBUG" : "INFO";
        var logger = typeof(LoggerFactoryLogger).AssemblyQualifiedName;
        var logging = ConfigurationFactory.ParseString($"akka {{ loglevel = {level}, loggers = [\"{logger}\"] }}");
        return ActorSystem.Create(
            "actorstack", ActorSystemSetup.Create(
                BootstrapSetup.Create().WithConfig(logging.WithFallback(settings.AkkaConfig)), new LoggerFactorySetup(loggers)));
    }
}
