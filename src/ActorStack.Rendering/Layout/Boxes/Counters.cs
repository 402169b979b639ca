using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Defaults;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>The CSS counters in scope as the document is walked. A counter lives until the end of its element's parent.</summary>
internal sealed class Counters
{
    public const string ListItem = "list-item";

    private readonly List<Counter> _live = [];
    private int _scopeStart;

    /// <summary>Begins an element's children, and returns what <see cref="Leave"/> needs.</summary>
    public int Enter()
    {
        var outer = _scopeStart;
        _scopeStart = _live.Count;
        return outer;
    }

    public void Leave(int outer)
    {
        _live.RemoveRange(_scopeStart, _live.Count - _scopeStart);
        _scopeStart = outer;
    }

    /// <summary>The values of the counters of one name, from the outermost in.</summary>
    public int[] Values(string name)
    {
        Innermost(name);
        return [.. _live.Where(counter => counter.Name == name).Select(counter => counter.Value)];
    }

    public void Apply(ComputedStyle style, StyledElement? element)
    {
        foreach (var (name, value) in style.CounterReset)
        {
            Reset(new(name) { Value = value });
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
            Reset(new(ListItem) { Value = first, IsReversed = isReversed });
            _live[^1].Add(isReversed ? 1 : -1);
        }
    }

    // A counter that an earlier sibling made is replaced, not nested.
    private void Reset(Counter counter)
    {
        if (_live.FindIndex(_scopeStart, other => other.Name == counter.Name) is >= 0 and var index)
        {
            _live.RemoveAt(index);
        }

        _live.Add(counter);
    }

    private Counter Innermost(string name)
    {
        if (_live.FindLast(counter => counter.Name == name) is not { } found)
        {
            _live.Add(found = new(name));
        }

        return found;
    }

    private sealed class Counter(string name)
    {
        public string Name => name;

        public int Value { get; set; }

        public bool IsReversed { get; init; }

        public void Add(int step) => Value = int.CreateSaturating((long)Value + step);
    }
}
