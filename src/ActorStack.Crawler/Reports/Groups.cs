namespace ActorStack.Crawler.Reports;

/// <summary>How many URLs share something, with sums and the ids of the first few.</summary>
/// <param name="name">What they share: a status, a type, a host or an outcome.</param>
/// <param name="rule">The rule that refused them, if they share that too.</param>
internal sealed class Group(string name, string rule)
{
    public string Name => name;

    public string Rule => rule;

    public long Count { get; private set; }

    public long Bytes { get; private set; }

    public long TotalMs { get; private set; }

    public long SlowestMs { get; private set; }

    public double MeanMs => (double)TotalMs / Count;

    public List<long> Examples => field ??= [];

    public void Add(long bytes, long elapsedMs) =>
        (Count, Bytes, TotalMs, SlowestMs) = (Count + 1, Bytes + bytes, TotalMs + elapsedMs, Math.Max(SlowestMs, elapsedMs));

    public void AddExample(long id, int most)
    {
        if (Count++ < most)
        {
            Examples.Add(id);
        }
    }
}

/// <summary>
/// URLs sorted into groups. Every crawl ends with a report, so its parts are classes and not tuples: the framework's collections and
/// queries come compiled for those.
/// </summary>
internal sealed class Groups
{
    private readonly Dictionary<string, Group> _byKey = [];

    public int Count => _byKey.Count;

    public Group Of(string name, string rule = "")
    {
        var key = rule.Length == 0 ? name : $"{name} {rule}";
        return _byKey.TryGetValue(key, out var group) ? group : _byKey[key] = new Group(name, rule);
    }

    public List<Group> LargestFirst() => Sorted((first, second) => second.Count.CompareTo(first.Count));

    public List<Group> SlowestFirst() => Sorted((first, second) => second.MeanMs.CompareTo(first.MeanMs));

    private List<Group> Sorted(Comparison<Group> order) => [.. _byKey.Values.Order(Comparer<Group>.Create(order))];
}
