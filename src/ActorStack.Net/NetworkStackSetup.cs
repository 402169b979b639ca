using ActorStack.Net.Names;
using Akka.Actor;

namespace ActorStack.Net;

/// <summary>What a <see cref="NetworkStack"/> takes from its host. Everything has a default.</summary>
public sealed record NetworkStackSetup
{
    /// <summary>
    /// The actor system to run in, whose configuration must include <see cref="Core.Configuration.StackSettings.AkkaConfig"/>. With
    /// null, the stack starts one and ends it when it is disposed.
    /// </summary>
    public ActorSystem? System { get; init; }

    /// <summary>The clock behind every time-out, expiry and age.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>A resolver in place of the operating system's. Its answers are not cached.</summary>
    public IHostResolver? Resolver { get; init; }

    /// <summary>Reads an environment variable, such as <c>https_proxy</c>.</summary>
    public Func<string, string?> Environment { get; init; } = global::System.Environment.GetEnvironmentVariable;
}
