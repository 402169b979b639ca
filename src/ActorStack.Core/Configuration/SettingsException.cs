namespace ActorStack.Core.Configuration;

/// <summary>A setting is unknown or has a value that cannot be used. The message names it and where it came from.</summary>
public sealed class SettingsException(string message, Exception? cause = null) : ActorStackException(message, cause);
