using ActorStack.Cluster.Nodes;
using ActorStack.Security.Certificates;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Api;

/// <summary>The cluster itself, and the security data that all its nodes share.</summary>
internal static class NodeRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("nodes", (ServerNode node) => node.Topology.DescribeAsync()).WithSummary("List the nodes and their shards");
        api.MapGet("permissions", (ServerNode node) => node.Stack.Security.Permissions.All).WithSummary("List the permissions");
        api.MapPut("permissions", AddPermissionAsync).WithSummary("Add or replace a permission. It takes effect in running jobs");
        api.MapDelete("permissions", RemovePermissionAsync).WithSummary("Remove a permission");
        api.MapPost("revocations", RevokeAsync).WithSummary("Revoke certificates, or lift revocations");
    }

    private static Task<NoContent> AddPermissionAsync(Permission permission, ServerNode node) =>
        permission is { Type: PermissionTypes.PrivateNetwork, Action: PermissionAction.Allow }
            ? throw new ApiProblem(StatusCodes.Status403Forbidden, "Only the node's operator opens private addresses: with --allow-net, or in its profile.")
            : ShareAsync(node, () => node.Stack.Security.Permissions.AddAsync(permission));

    private static Task<NoContent> RemovePermissionAsync(string host, string type, ServerNode node, string job = "") => ShareAsync(node, async () =>
    {
        if (!await node.Stack.Security.Permissions.RemoveAsync(host, type, new OriginAttributes(job)))
        {
            throw ApiProblem.NotFound($"There is no permission {type} for {host}.");
        }
    });

    private static Task<NoContent> RevokeAsync(SetRevocations change, ServerNode node) =>
        ShareAsync(node, () => node.Stack.Security.Certificates.ApplyAsync(change));

    // The answer waits until the store has the change, so that no node's death can lose it.
    private static async Task<NoContent> ShareAsync(ServerNode node, Func<Task> change)
    {
        try
        {
            await (node.Replica?.SyncAsync() ?? Task.CompletedTask);
            await change();
        }
        catch (Exception e) when (e is ArgumentException or FormatException)
        {
            throw ApiProblem.BadRequest(e.Message);
        }

        await (node.Replica?.SyncAsync() ?? Task.CompletedTask);
        return TypedResults.NoContent();
    }
}
