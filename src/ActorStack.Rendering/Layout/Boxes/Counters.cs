using System.Runtime.InteropServices;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>The CSS counters in scope as the document is walked. A counter lives until the end of its element's parent.</summary>
internal sealed class Counters
{
    public const string ListItem = "list-item";

    private readonly Dictionary<string, Stack<Counter>> _byName = [];
    private readonly Stack<Counter> _live = [];
    private int _depth;

    /// <summary>Begins an element's children.</summary>
    public void Enter() => _depth++;

    public void Leave()
    {
        while (_live.TryPeek(out var counter) && counter.Depth == _depth)
        {
            _byName[_live.Pop().Name].Pop();
        }

        _depth--;
    }

    /// <summary>The values of the counters of one name, from the outermost in.</summary>
    public int[] Values(string name)
    {
        Innermost(name);
        return [.. _byName[name].Select(counter => counter.Value).Reverse()];
    }

    public void Apply(ComputedStyle style, StyledElement? element)
    {
        foreach (var (name, value) in style.CounterReset)
        {
            Reset(name, value);
        }

        if (element is { IsHtml: true, Tag: "ol" or "ul" or "menu" or "dir" })
        {
            StartList(element, style);
        }

        foreach (var (name, step) in style.CounterIncrement)
        {
            Innermost(name).Add(step);
        }

        if (style.Display == Display.ListItem && !Array.Exists(style.CounterIncrement, change => change.Name == ListItem))
        {
            var counter = Innermost(ListItem);
            counter.Add(counter.IsReversed ? -1 : 1);
            counter.Value = LegacyValues.Integer(element?["value"]) ?? counter.Value;
        }

        foreach (var (name, value) in style.CounterSet)
        {
            Innermost(name).Value = value;
        }
    }

    private void StartList(StyledElement list, ComputedStyle style)
    {
        var (start, isReversed) = (LegacyValues.Integer(list["start"]), list.Has("reversed"));
        if (start is not null || isReversed || !Array.Exists(style.CounterReset, change => change.Name == ListItem))
        {
            var first = start ?? (isReversed ? list.Descendants(1).Count(item => item.Style?.Display == Display.ListItem) : 1);
            Reset(ListItem, first, isReversed).Add(isReversed ? 1 : -1);
        }
    }

    // A counter that an earlier sibling made is replaced, not nested.
    private Counter Reset(string name, int value, bool isReversed = false)
    {
        var nested = CollectionsMarshal.GetValueRefOrAddDefault(_byName, name, out _) ??= [];
        if (!nested.TryPeek(out var counter) || counter.Depth != _depth)
        {
            nested.Push(counter = new(name, _depth));
            _live.Push(counter);
        }

        (counter.Value, counter.IsReversed) = (value, isReversed);
        return counter;
    }

    private Counter Innermost(string name) => _byName.GetValueOrDefault(name) is { Count: > 0 } nested ? nested.Peek() : Reset(name, 0);

    private sealed class Counter(string name, int depth)
    {
        public string Name => name;

        public int Depth => depth;

        public int Value { get; set; }

        public bool IsReversed { get; set; }

        public void Add(int step) => Value = int.CreateSaturating((long)Value + step);
    }
}
