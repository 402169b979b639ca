using System.Text;
using Acornima;
using Acornima.Ast;

namespace ActorStack.Net.Proxies;

/// <summary>
/// Jint refuses a syntax tree that is more than 256 levels deep, and PAC files chain thousands of rules with <c>||</c> or
/// <c>else if</c>. This writes long chains again as shallow ones that mean the same.
/// </summary>
internal sealed class ScriptChains
{
    private const int MaxLinks = 32;

    private readonly List<Edit> _edits = [];

    /// <exception cref="ParseErrorException">The source is not a script.</exception>
    public static string Flatten(string source)
    {
        var chains = new ScriptChains();
        var waiting = new Stack<Node>([new Parser(new ParserOptions { PreserveParens = true }).ParseScript(source)]);
        while (waiting.TryPop(out var node))
        {
            IEnumerable<Node> parts = node switch
            {
                LogicalExpression logical => chains.Balance(logical),
                IfStatement choice => chains.Unnest(choice),
                _ => node.ChildNodes,
            };
            foreach (var part in parts)
            {
                waiting.Push(part);
            }
        }

        return chains.Apply(source);
    }

    // a || b || c || d becomes a || b || (c || d).
    private List<Node> Balance(LogicalExpression chain)
    {
        List<Node> operands = [];
        Node left = chain;
        for (; left is LogicalExpression link && link.Operator == chain.Operator; left = link.Left)
        {
            operands.Add(link.Right);
        }

        operands.Add(left);
        operands.Reverse();
        Group(0, operands.Count);
        return operands;

        void Group(int from, int to)
        {
            if (to - from > MaxLinks)
            {
                var middle = (from + to) / 2;
                Wrap("(", operands[middle].Start, operands[to - 1].End, ")");
                Group(from, middle);
                Group(middle, to);
            }
        }
    }

    // if (a) x; else if (b) y; else z; becomes done: { if (a) { x; break done; } if (b) { y; break done; } z; }
    private List<Node> Unnest(IfStatement chain)
    {
        List<IfStatement> links = [chain];
        while (links[^1].Alternate is IfStatement next)
        {
            links.Add(next);
        }

        if (links.Count > MaxLinks)
        {
            var label = $"__chain{chain.Start}";
            Wrap($"{{{label}:{{", chain.Start, chain.End, "}}");
            foreach (var link in links.Where(link => link.Alternate is not null))
            {
                Wrap("{", link.Consequent.Start, link.Consequent.End, $";break {label};}}", resumeAt: link.Alternate!.Start);
            }
        }

        return [.. links.SelectMany(link => new Node[] { link.Test, link.Consequent }).Append(links[^1].Alternate).OfType<Node>()];
    }

    // Outer parts are wrapped before inner ones. Where edits meet, the inner closes first and the outer opens first.
    private void Wrap(string before, int start, int end, string after, int? resumeAt = null)
    {
        var order = _edits.Count + 1;
        _edits.Add(new Edit(start, start, order, before));
        _edits.Add(new Edit(end, resumeAt ?? end, -order, after));
    }

    private string Apply(string source)
    {
        var (text, copied) = (new StringBuilder(), 0);
        foreach (var edit in _edits.OrderBy(edit => (edit.Start, edit.Order)))
        {
            text.Append(source, copied, edit.Start - copied).Append(edit.Text);
            copied = edit.End;
        }

        return text.Append(source, copied, source.Length - copied).ToString();
    }

    private readonly record struct Edit(int Start, int End, int Order, string Text);
}
