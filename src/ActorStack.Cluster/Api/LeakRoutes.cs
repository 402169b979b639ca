using ActorStack.Core.Ownership;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Api;

/// <summary>What an analysis of a node's ownership graph found.</summary>
/// <param name="Garbage">How many objects will never be released.</param>
/// <param name="Overdue">How many others have been held unchanged for the time that was asked about.</param>
/// <param name="Report">The report, as text or in Graphviz's language.</param>
internal sealed record LeakFindings(int Garbage, int Overdue, string Report);

internal static class LeakRoutes
{
    public const double DefaultSeconds = 600;

    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("leaks", Analyse).WithSummary("Look for leaks in this node. It runs a full garbage collection");

    private static LeakFindings Analyse(string format = "text", double olderThan = DefaultSeconds)
    {
        if (format is not ("text" or "dot") || olderThan is not (>= 0 and <= 1e9))
        {
            throw ApiProblem.BadRequest("format is text or dot, and olderThan is a number of seconds.");
        }

        var graph = Owners.Graph ?? throw new ApiProblem(StatusCodes.Status409Conflict, "This node was not started with --track-leaks.");
        var (analysis, after, dot) = (new CycleAnalysis(graph.Capture()), TimeSpan.FromSeconds(olderThan), new GraphvizHandler());
        if (format == "dot")
        {
            analysis.Replay(dot);
        }

        return new LeakFindings(
            analysis.Garbage.Count(), analysis.Overdue(after).Count(), format == "dot"
                ? dot.ToString()
                : LeakReport.Write(analysis, after));
    }
}
