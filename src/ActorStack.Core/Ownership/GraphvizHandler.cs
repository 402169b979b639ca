using System.Text;
using ActorStack.Core.Text;

namespace ActorStack.Core.Ownership;

/// <summary>Writes an analysis in Graphviz's language. Counted objects are boxes, roots are bold and garbage is red.</summary>
internal sealed class GraphvizHandler : ICycleHandler
{
    private readonly StringBuilder _statements = new();

    public void NoteCountedObject(long address, int count, string description) =>
        Write($"n{address} [shape=box, label={Quote($"{description} ({count})")}]");

    public void NoteCollectedObject(long address, bool isMarked, string description) =>
        Write($"n{address} [style={(isMarked ? "solid" : "dashed")}, label={Quote(description)}]");

    public void NoteEdge(long from, long to, string name) => Write($"n{from} -> n{to} [label={Quote(name)}]");

    public void DescribeRoot(long address, int knownEdges) => Write($"n{address} [penwidth=3, xlabel=\"{knownEdges} known\"]");

    public void DescribeGarbage(long address) => Write($"n{address} [color=red, fontcolor=red]");

    public override string ToString() => $"digraph ownership {{\n  rankdir=LR;\n{_statements}}}\n";

    private static string Quote(string text) =>
        $"\"{TerminalText.Clean(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private void Write(string statement) => _statements.Append("  ").Append(statement).Append(";\n");
}
