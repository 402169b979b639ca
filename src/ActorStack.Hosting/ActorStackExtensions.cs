using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Net.Http;
using Akka.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace ActorStack.Hosting;

/// <summary>Registers ActorStack with a host.</summary>
/// <example>
/// <code>
/// builder.Services.AddActorStack(options => options.Settings["net.user-agent"] = ["ExampleBot/1.0"]);
/// builder.Services.AddHttpClient("web").ConfigurePrimaryHttpMessageHandler&lt;StackHttpHandler&gt;();
/// </code>
/// </example>
public static class ActorStackExtensions
{
    /// <summary>
    /// Adds a <see cref="NetworkStack"/> that starts and stops with the host, its <see cref="StackSettings"/>, a health check named
    /// <c>actorstack</c>, and <see cref="StackHttpHandler"/>. The stack takes up the singletons of the types <c>IContentPolicy</c>,
    /// <c>IHostResolver</c> and <see cref="TimeProvider"/>. It runs in the host's actor system if there is one (see
    /// <see cref="WithActorStack"/>), and otherwise in its own, which logs to the host's loggers.
    /// </summary>
    public static IServiceCollection AddActorStack(this IServiceCollection services, Action<ActorStackOptions>? configure = null)
    {
        services.AddLogging().AddOptions<ActorStackOptions>().Configure(configure ?? (_ => { }));
        if (services.All(service => service.ServiceType != typeof(StackHost)))
        {
            services.AddSingleton<StackHost>().AddHostedService(provider => provider.GetRequiredService<StackHost>());
            services.AddHealthChecks().AddCheck<StackHost>("actorstack");
        }

        services.TryAddSingleton(provider =>
            provider.GetRequiredService<IOptions<ActorStackOptions>>().Value.Resolve(provider.GetService<IConfiguration>()));
        services.TryAddSingleton(provider => provider.GetRequiredService<StackHost>().Stack);
        services.TryAddTransient<StackHttpHandler>();
        return services;
    }

    /// <summary>
    /// Lets the stack that <see cref="AddActorStack"/> adds run in this actor system. It adds ActorStack's dispatchers and nothing else to
    /// the system's configuration, and registers the actor that opens channels under the key <see cref="NetworkStack"/>.
    /// </summary>
    /// <param name="akka">The builder that <c>AddAkka</c> gives.</param>
    /// <param name="services">The provider that it gives with it.</param>
    public static AkkaConfigurationBuilder WithActorStack(this AkkaConfigurationBuilder akka, IServiceProvider services) => akka
        .AddHocon(services.GetRequiredService<StackSettings>().AkkaConfig.GetConfig("actorstack").MoveTo("actorstack"), HoconAddMode.Append)
        .WithActors((_, registry) => registry.Register<NetworkStack>(services.GetRequiredService<NetworkStack>().Channels));
}
