namespace ActorStack.Crawler.Reports;

/// <summary>Counts responses over time. Its steps double as the crawl gets longer, so it stays small.</summary>
internal sealed class Throughput
{
    private const int MaxSteps = 120;

    private Dictionary<long, (long Responses, long Bytes)> _steps = [];

    public long StepMs { get; private set; } = 25;

    public long FirstMs { get; private set; } = long.MaxValue;

    public long LastMs { get; private set; } = long.MinValue;

    public bool IsEmpty => _steps.Count == 0;

    public TimeSpan Duration => IsEmpty ? TimeSpan.Zero : TimeSpan.FromMilliseconds(LastMs - FirstMs);

    /// <summary>Every step from the first to the last, the idle ones too.</summary>
    public List<(long Responses, long Bytes)> Steps =>
        [.. Enumerable.Range(0, StepCount).Select(i => _steps.GetValueOrDefault((FirstMs / StepMs) + i))];

    private int StepCount => IsEmpty ? 0 : (int)((LastMs / StepMs) - (FirstMs / StepMs)) + 1;

    public void Add(long startMs, long endMs, long bytes)
    {
        (FirstMs, LastMs) = (Math.Min(FirstMs, startMs), Math.Max(LastMs, endMs));
        for (; (LastMs - FirstMs) / StepMs >= MaxSteps; StepMs *= 2)
        {
            _steps = _steps.GroupBy(step => step.Key / 2, step => step.Value)
                .ToDictionary(pair => pair.Key, pair => (pair.Sum(step => step.Responses), pair.Sum(step => step.Bytes)));
        }

        var sum = _steps.GetValueOrDefault(endMs / StepMs);
        _steps[endMs / StepMs] = (sum.Responses + 1, sum.Bytes + bytes);
    }
}
