namespace ActorStack.Core;

/// <summary>The dispatchers of <c>reference.conf</c> that several projects use.</summary>
internal static class Dispatchers
{
    public const string Disk = "actorstack.dispatchers.disk";
}
