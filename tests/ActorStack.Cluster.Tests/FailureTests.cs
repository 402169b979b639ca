namespace ActorStack.Cluster.Tests;

/// <summary>Each ends with every URL archived exactly once, and no host paced faster than its delay.</summary>
public sealed class FailureTests
{
    [Fact]
    public Task A_worker_is_killed() => RunAsync(cluster => KillAsync(cluster, 2), asked: 0);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task The_oldest_node_is_killed() => RunAsync(cluster => KillAsync(cluster, 0), asked: 1);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task A_node_is_frozen_until_it_is_downed_and_then_let_go() => RunAsync(
        async cluster =>
        {
            await cluster.Nodes[2].SignalAsync("STOP");
            await cluster.UntilWorkingAsync(2, asked: 0);
            await cluster.UntilAllHostsAdvanceAsync();
            await cluster.Nodes[2].SignalAsync("CONT");
            var woken = await cluster.Nodes[2].FinishAsync();
            Assert.True(woken.ExitCode == 1 && woken.Errors.Contains("put out of its cluster", StringComparison.Ordinal), woken.Errors);
        },
        asked: 0);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task A_node_joins() => RunAsync(
        cluster =>
        {
            cluster.Start(3);
            return cluster.UntilWorkingAsync(4, asked: 3);
        },
        asked: 3);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task The_nodes_are_restarted_one_by_one() => RunAsync(
        async cluster =>
        {
            foreach (var node in new[] { 0, 1, 2 })
            {
                await cluster.Nodes[node].SignalAsync("TERM");
                (await cluster.Nodes[node].FinishAsync()).Expect(0);
                cluster.Start(node);
                await cluster.UntilWorkingAsync(3, asked: node);
            }
        },
        asked: 0);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task All_nodes_are_killed_and_restarted() => RunAsync(
        async cluster =>
        {
            int[] all = [0, 1, 2];
            await Task.WhenAll(all.Select(node => KillAsync(cluster, node)));
            Array.ForEach(all, cluster.Start);
            await cluster.UntilWorkingAsync(3, asked: 0);
        },
        asked: 0);

    [Fact]
    [Trait("Suite", "Slow")]
    public Task PostgreSQL_crashes_and_restarts() => RunAsync(cluster => cluster.Postgres.ControlAsync("restart", "-m", "immediate"), asked: 0);

    private static Task<Finished> KillAsync(ProcessCluster cluster, int node)
    {
        cluster.Nodes[node].Kill();
        return cluster.Nodes[node].FinishAsync();
    }

    private static async Task RunAsync(Func<ProcessCluster, Task> failure, int asked)
    {
        await using var cluster = await ProcessCluster.StartAsync();
        await failure(cluster);
        await cluster.FinishAsync(asked);
    }
}
