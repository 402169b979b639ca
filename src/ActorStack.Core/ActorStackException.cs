namespace ActorStack.Core;

/// <summary>Something could not be done, for a reason that the user can act on. The message names the cause and is fit to show.</summary>
public class ActorStackException(string message, Exception? cause = null) : Exception(message, cause);
