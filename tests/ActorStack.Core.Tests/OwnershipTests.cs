using System.Runtime.CompilerServices;
using ActorStack.Core.Ownership;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Core.Tests;

public sealed class OwnershipTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly OwnershipGraph _graph;

    // Keeps the objects from the garbage collector, so that only their counts can condemn them.
    private readonly Dictionary<string, object> _items = [];

    public OwnershipTests() => _graph = new OwnershipGraph(_clock);

    [Fact]
    public void The_handler_gets_each_object_with_its_edges_and_then_the_roots_and_the_garbage()
    {
        Add("root", "owned", "a", "b");
        _graph.Add(_items["document"] = new object(), "item", "document", isCounted: false);
        _graph.Link(_items["root"], _items["owned"], "child", addsReference: false);
        _graph.Link(_items["document"], _items["root"], "page", addsReference: true);
        _graph.Link(_items["a"], _items["b"], "next", addsReference: false);
        _graph.Link(_items["b"], _items["a"], "back", addsReference: false);
        var calls = new Calls();

        Analyse().Replay(calls);

        Assert.Equal(
            [
                "counted 1 2 item root", "edge 1 2 child", "counted 2 1 item owned", "counted 3 1 item a", "edge 3 4 next",
                "counted 4 1 item b", "edge 4 3 back", "collected 5 True item document", "edge 5 1 page", "root 1 1", "garbage 3",
                "garbage 4",
            ],
            calls);
    }

    [Fact]
    public void A_cycle_is_garbage_only_once_nothing_outside_it_holds_it()
    {
        Add("a", "b");
        _graph.Link(_items["a"], _items["b"], "next", addsReference: true);
        _graph.Link(_items["b"], _items["a"], "back", addsReference: true);
        _graph.Release(_items["b"]);
        Assert.Empty(Analyse().Garbage);

        _graph.Release(_items["a"]);

        Assert.Contains("Garbage: 2\n  item a --next--> item b --back--> item a: kept only by garbage", Report().ReplaceLineEndings("\n"));
        _graph.Unlink(_items["b"], _items["a"]);
        Assert.Empty(Analyse().Nodes);
    }

    [Fact]
    public void What_is_collected_before_its_release_is_garbage_and_an_uncounted_object_may_simply_go()
    {
        Abandon();

        var report = Report();

        Assert.Contains("item forgetful --font--> item lost: collected without being released", report);
        Assert.Equal(["forgetful", "lost"], Analyse().Garbage.Select(node => node.Name));
        Assert.DoesNotContain("harmless", report);
    }

    [Fact]
    public void What_has_not_changed_for_long_is_listed_with_its_path_or_with_the_holder_that_left_it()
    {
        Add("group", "channel", "descriptor", "ended", "orphan");
        _graph.Link(_items["group"], _items["channel"], "member", addsReference: true);
        _graph.Link(_items["channel"], _items["descriptor"], "entry", addsReference: false);
        _graph.Link(_items["ended"], _items["orphan"], "body", addsReference: false);
        _graph.Release(_items["ended"]);
        _clock.Advance(TimeSpan.FromMinutes(10));
        Add("young");

        Assert.EndsWith(
            """
            Unchanged for 10 min 0 s or more: 2
              item group --member--> item channel --entry--> item descriptor: 10 min 0 s
              item orphan (left by item ended): 10 min 0 s

            """,
            Report().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Random_graphs_have_as_garbage_exactly_what_no_outside_reference_reaches()
    {
        var random = new Random(9);
        for (var round = 0; round < 300; round++)
        {
            var ids = Enumerable.Range(0, 12).ToList();
            var edges = ids.Select(_ => ids.Where(_ => random.Next(10) == 0).ToList()).ToList();
            var outside = ids.Where(_ => random.Next(6) == 0).ToHashSet();
            var nodes = ids.Select(
                id => new GraphNode(id, "item", "", edges.Count(to => to.Contains(id)) + (outside.Contains(id) ? 1 : 0), true)
                {
                    Edges = [.. edges[id].Select(to => new GraphEdge(to, "edge"))],
                }).ToList();
            ids.ForEach(_ => outside.UnionWith([.. outside.SelectMany(id => edges[id])]));

            var analysis = new CycleAnalysis(nodes);

            Assert.Equal(ids.Except(outside), analysis.Garbage.Select(node => (int)node.Id));
            Assert.All(nodes, node => Assert.EndsWith("item", analysis.PathTo(node)));
        }
    }

    [Fact]
    public void A_name_from_a_site_stays_inside_its_label()
    {
        Add("x\\\"]; evil [\n");
        var dot = new GraphvizHandler();

        Analyse().Replay(dot);

        Assert.Contains("""n1 [shape=box, label="item x\\\"]; evil [ (1)"];""", dot.ToString());
    }

    private void Add(params string[] names) =>
        Array.ForEach(names, name => _graph.Add(_items[name] = new object(), "item", name, isCounted: true));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Abandon()
    {
        object holder = new(), font = new();
        _graph.Add(holder, "item", "forgetful", isCounted: false);
        _graph.Add(font, "item", "lost", isCounted: true);
        _graph.Add(new object(), "item", "harmless", isCounted: false);
        _graph.Link(holder, font, "font", addsReference: false);
    }

    private CycleAnalysis Analyse() => new(_graph.Capture());

    private string Report() => LeakReport.Write(Analyse(), TimeSpan.FromMinutes(10));

    private sealed class Calls : List<string>, ICycleHandler
    {
        public void NoteCountedObject(long address, int count, string description) => Add($"counted {address} {count} {description}");

        public void NoteCollectedObject(long address, bool isMarked, string description) =>
            Add($"collected {address} {isMarked} {description}");

        public void NoteEdge(long from, long to, string name) => Add($"edge {from} {to} {name}");

        public void DescribeRoot(long address, int knownEdges) => Add($"root {address} {knownEdges}");

        public void DescribeGarbage(long address) => Add($"garbage {address}");
    }
}
