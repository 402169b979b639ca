namespace ActorStack.Crawler.Reports;

/// <summary>Counts responses over time. Its steps double as the crawl gets longer, so it stays small.</summary>
internal sealed class Throughput
{
    private const int MaxSteps = 120, Places = 128;

    // A step's place is its number since 1970, modulo the length.
    private Step?[] _steps = new Step?[Places];

    public long StepMs { get; private set; } = 25;

    public long FirstMs { get; private set; } = long.MaxValue;

    public long LastMs { get; private set; } = long.MinValue;

    public bool IsEmpty => FirstMs > LastMs;

    public TimeSpan Duration => IsEmpty ? TimeSpan.Zero : TimeSpan.FromMilliseconds(LastMs - FirstMs);

    /// <summary>Every step from the first to the last, the idle ones too.</summary>
    public List<Step> Steps
    {
        get
        {
            List<Step> steps = [];
            for (var number = FirstMs / StepMs; number <= LastMs / StepMs; number++)
            {
                steps.Add(At(number));
            }

            return steps;
        }
    }

    public void Add(long startMs, long endMs, long bytes)
    {
        var (first, last) = (Math.Min(FirstMs, startMs), Math.Max(LastMs, endMs));
        while ((last - first) / StepMs >= MaxSteps)
        {
            DoubleSteps();
        }

        (FirstMs, LastMs) = (first, last);
        At(endMs / StepMs).Add(1, bytes);
    }

    private Step At(long number) => _steps[number & (Places - 1)] ??= new Step();

    private void DoubleSteps()
    {
        var (finer, number) = (Steps, FirstMs / StepMs);
        (_steps, StepMs) = (new Step?[Places], StepMs * 2);
        finer.ForEach(step => At(number++ / 2).Add(step.Responses, step.Bytes));
    }

    internal sealed class Step
    {
        public long Responses { get; private set; }

        public long Bytes { get; private set; }

        public void Add(long responses, long bytes) => (Responses, Bytes) = (Responses + responses, Bytes + bytes);
    }
}
