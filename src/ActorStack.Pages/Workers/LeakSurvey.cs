using ActorStack.Core.Ownership;

namespace ActorStack.Pages.Workers;

/// <summary>What one process's ownership graph shows.</summary>
/// <param name="ProcessId">Whose it is.</param>
/// <param name="Garbage">How many objects will never be released.</param>
/// <param name="Overdue">How many others have been held unchanged for the time that was asked about.</param>
/// <param name="Report">The report, as text or in Graphviz's language.</param>
internal sealed record LeakSurvey(int ProcessId, int Garbage, int Overdue, string Report) : WorkerMessage
{
    public static LeakSurvey Take(OwnershipGraph graph, LeakQuery query)
    {
        var (analysis, drawing) = (new CycleAnalysis(graph.Capture()), new GraphvizHandler());
        if (query.WantsDrawing)
        {
            analysis.Replay(drawing);
        }

        var report = query.WantsDrawing ? drawing.ToString() : LeakReport.Write(analysis, query.OverdueAfter);
        return new LeakSurvey(Environment.ProcessId, analysis.Garbage.Count(), analysis.Overdue(query.OverdueAfter).Count(), report);
    }
}

internal sealed record LeakQuery(TimeSpan OverdueAfter, bool WantsDrawing) : WorkerMessage;
