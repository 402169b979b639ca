using System.Globalization;
using System.Text;
using ActorStack.Core.Text;

namespace ActorStack.Core.Ownership;

/// <summary>An analysis as text for people: how much of each kind is held, the garbage, and what has been held for too long.</summary>
internal static class LeakReport
{
    private const int MaxListed = 50;

    public static string Write(CycleAnalysis analysis, TimeSpan overdueAfter)
    {
        var (garbage, overdue) = (analysis.Garbage.ToList(), analysis.Overdue(overdueAfter).ToList());
        var kinds = analysis.Nodes.CountBy(node => node.Kind).OrderBy(kind => kind.Key).Select(kind => $"{kind.Key} {kind.Value}");
        var text = new StringBuilder()
            .AppendLine(CultureInfo.InvariantCulture, $"Tracked: {string.Join(", ", kinds.DefaultIfEmpty("nothing"))}");
        List($"Garbage: {garbage.Count}", garbage, node => node.Exists ? "kept only by garbage" : "collected without being released");
        List(
            $"Unchanged for {Quantity.FormatTime(overdueAfter)} or more: {overdue.Count}",
            overdue,
            node => Quantity.FormatTime(node.Unchanged));
        return text.ToString();

        void List(string heading, List<GraphNode> nodes, Func<GraphNode, string> why)
        {
            text.AppendLine(heading);
            foreach (var node in nodes.Take(MaxListed))
            {
                text.AppendLine(TerminalText.Clean($"  {analysis.PathTo(node)}: {why(node)}"));
            }

            text.Append(nodes.Count > MaxListed ? $"  and {nodes.Count - MaxListed} more\n" : "");
        }
    }
}
