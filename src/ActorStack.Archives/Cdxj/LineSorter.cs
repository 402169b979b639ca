using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Cdxj;

/// <summary>Sorts any number of ASCII lines by byte value in flat memory: sorted runs go to temporary files and are merged.</summary>
internal sealed class LineSorter(int charsPerRun = 8 << 20) : IDisposable
{
    private readonly List<string> _lines = [];
    private readonly List<ByteSpool> _runs = [];
    private int _chars;

    public void Add(string line)
    {
        _lines.Add(line);
        if ((_chars += line.Length) < charsPerRun)
        {
            return;
        }

        _runs.Add(new ByteSpool(memoryLimit: 0));
        using var writer = new StreamWriter(_runs[^1].AsStream(), bufferSize: 32 << 10);
        _lines.Sort(StringComparer.Ordinal);
        _lines.ForEach(writer.WriteLine);
        _lines.Clear();
        _chars = 0;
    }

    public IEnumerable<string> Sorted()
    {
        _lines.Sort(StringComparer.Ordinal);
        var heads = new PriorityQueue<IEnumerator<string>, string>(StringComparer.Ordinal);
        foreach (var run in _runs.Select(ReadRun).Append(_lines))
        {
            Advance(run.GetEnumerator());
        }

        while (heads.TryDequeue(out var run, out var line))
        {
            yield return line;
            Advance(run);
        }

        void Advance(IEnumerator<string> run)
        {
            if (run.MoveNext())
            {
                heads.Enqueue(run, run.Current);
            }
        }
    }

    public void Dispose() => _runs.ForEach(run => run.Dispose());

    private static IEnumerable<string> ReadRun(ByteSpool run)
    {
        using var reader = new StreamReader(run.AsStream(), bufferSize: 16 << 10);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }
}
