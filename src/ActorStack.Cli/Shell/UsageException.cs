using ActorStack.Core;

namespace ActorStack.Cli.Shell;

/// <summary>The command line asks for something that makes no sense.</summary>
internal sealed class UsageException(string message) : ActorStackException(message);
