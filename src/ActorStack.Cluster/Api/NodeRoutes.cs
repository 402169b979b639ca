using ActorStack.Cluster.Api.Contracts;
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
        api.MapGet("nodes", (ServerNode node) => node.Topology.DescribeAsync()).Named("listNodes", "List the nodes and their shards");
        api.MapGet("permissions", (ServerNode node) => node.Stack.Security.Permissions.All.Select(PermissionEntry.Of))
            .Named("listPermissions", "List the permissions");
        api.MapPut("permissions", AddPermissionAsync).ProducesProblem(StatusCodes.Status403Forbidden)
            .Named("setPermission", "Add or replace a permission. It takes effect in running jobs");
        api.MapDelete("permissions", RemovePermissionAsync).ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status404NotFound).Named("removePermission", "Remove a permission");
        api.MapPost("revocations", RevokeAsync).Named("setRevocations", "Revoke certificates, or lift revocations");
    }

    private static Task<NoContent> AddPermissionAsync(PermissionEntry permission, ServerNode node) =>
        ChangePermissionAsync(node, permission.Type, () => node.Stack.Security.Permissions.AddAsync(permission.ToPermission()));

    private static Task<NoContent> RemovePermissionAsync(string host, string type, ServerNode node, string job = "") =>
        ChangePermissionAsync(node, type, async () =>
        {
            if (!await node.Stack.Security.Permissions.RemoveAsync(host, type, new OriginAttributes(job)))
            {
                throw ApiProblem.NotFound($"There is no permission {type} for {host}.");
            }
        });

    // Not only a grant opens an address: so does taking away the operator's denial, or replacing it with one that expires.
    private static Task<NoContent> ChangePermissionAsync(ServerNode node, string type, Func<Task> change) =>
        type == PermissionTypes.PrivateNetwork
            ? throw ApiProblem.Forbidden("Only the node's operator rules on private addresses: with --allow-net, or in its profile.")
            : ShareAsync(node, change);

    private static Task<NoContent> RevokeAsync(RevocationsRequest request, ServerNode node) => ShareAsync(node, () =>
    {
        var revocations = JobRequests.WithoutNulls("revocations", request.Revocations)
            .Select(entry => new Revocation(entry.Kind, entry.Name, entry.Value));
        return node.Stack.Security.Certificates.ApplyAsync(new SetRevocations([.. revocations], request.Revoked));
    });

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
