using System.Diagnostics;
using System.Globalization;

namespace ActorStack.Benchmarks.Speed;

/// <summary>One run of one program: wall time from start to exit, and peak memory.</summary>
internal sealed record Run(double Seconds, double Megabytes)
{
    public override string ToString() => $"{Seconds,7:0.00} s {Megabytes,6:0} MB";
}

/// <summary>Runs programs in scratch folders and measures them.</summary>
internal sealed class Bench(string actorstack, int rounds) : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("actorstack-bench-");
    private int _folders;

    public string ActorStack => actorstack;

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2 : 0;

    public static Process Start(string folder, IEnumerable<string> command) =>
        Process.Start(new ProcessStartInfo(command.First(), command.Skip(1)) { WorkingDirectory = folder });

    /// <summary>Memory is the peak resident set; for a program with children, the peak of their proportional sets together, if that is more.</summary>
    public static async Task<Run> MeasureAsync(string folder, string[] command, bool mayFail = false, Task killAt = null)
    {
        var (report, watch) = (Path.Combine(folder, "peak"), Stopwatch.StartNew());
        using var timed = Start(folder, ["/usr/bin/time", "--quiet", "-f", "%M", "-o", report, .. command]);
        _ = killAt?.ContinueWith(_ => Process.GetProcessById(ProcessTree.Below(timed.Id)[0]).Kill(), TaskScheduler.Default);
        var together = await ProcessTree.PeakAsync(timed.WaitForExitAsync(), () => ProcessTree.Below(timed.Id) is { Count: > 1 } all ? all : []);
        var seconds = watch.Elapsed.TotalSeconds;
        return timed.ExitCode != 0 && !mayFail && killAt is null
            ? throw new InvalidOperationException($"{string.Join(' ', command)} exited with {timed.ExitCode}.")
            : new Run(seconds, Math.Max(together, double.Parse(await File.ReadAllTextAsync(report), CultureInfo.InvariantCulture) * 1024 / 1e6));
    }

    public string NewFolder() => _scratch.CreateSubdirectory($"{++_folders}").FullName;

    /// <summary>Runs the contenders in turn, round after round, and prints and returns the medians.</summary>
    public async Task<Run[]> CompareAsync(params (string Name, Func<string, Task<Run>> RunIn)[] contenders)
    {
        var runs = contenders.Select(_ => new List<Run>()).ToList();
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (contender, own) in contenders.Zip(runs))
            {
                var folder = NewFolder();
                own.Add(await contender.RunIn(folder));
                Directory.Delete(folder, recursive: true);
            }
        }

        var medians = runs.Select(own => new Run(Median(own.Select(run => run.Seconds)), Median(own.Select(run => run.Megabytes)))).ToArray();
        foreach (var (contender, median, own) in contenders.Zip(medians, runs))
        {
            Console.WriteLine($"  {contender.Name,-34}{median}   ({own.Min(run => run.Seconds):0.00} to {own.Max(run => run.Seconds):0.00} s)");
        }

        return medians;
    }

    public void Dispose() => _scratch.Delete(recursive: true);
}
