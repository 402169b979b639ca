namespace ActorStack.Cluster.Wire;

internal sealed record NudgeJob(long Job);

internal sealed record StoreChanged
{
    public static readonly StoreChanged Instance = new();
}
