using ActorStack.Cluster.Nodes;
using ActorStack.Core.Ownership;
using ActorStack.Pages.Workers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Api;

/// <summary>What the ownership graphs of a node and its workers show.</summary>
/// <param name="Garbage">How many objects will never be released.</param>
/// <param name="Overdue">How many others have been held unchanged for the time that was asked about.</param>
/// <param name="Report">The report, as text or in Graphviz's language.</param>
internal sealed record LeakFindings(int Garbage, int Overdue, string Report);

internal static class LeakRoutes
{
    public const double DefaultSeconds = 600;

    public static void Map(RouteGroupBuilder api) => api.MapGet("leaks", AnalyseAsync).ProducesProblem(StatusCodes.Status409Conflict)
        .Named("findLeaks", "Look for leaks in this node and its workers. Each runs a full garbage collection");

    private static async Task<LeakFindings> AnalyseAsync(
        ServerNode node, CancellationToken aborted, string format = "text", double olderThan = DefaultSeconds)
    {
        if (format is not ("text" or "dot") || olderThan is not (>= 0 and <= 1e9))
        {
            throw ApiProblem.BadRequest("format is text or dot, and olderThan is a number of seconds.");
        }

        var query = new LeakQuery(TimeSpan.FromSeconds(olderThan), WantsDrawing: format == "dot");
        var own = LeakSurvey.Take(Owners.Graph ?? throw ApiProblem.Conflict("This node was not started with --track-leaks."), query);
        var workers = node.StartedRenderer?.Pipeline is WorkerPool pool ? await pool.SurveyAsync(query, aborted) : [];
        var comment = query.WantsDrawing ? "// " : "";
        return new LeakFindings(
            own.Garbage + workers.Sum(worker => worker.Garbage),
            own.Overdue + workers.Sum(worker => worker.Overdue),
            own.Report + string.Concat(workers.Select(worker => $"\n{comment}Render worker {worker.ProcessId}\n{worker.Report}")));
    }
}
