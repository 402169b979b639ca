using System.Globalization;

namespace ActorStack.Benchmarks.Speed;

/// <summary>What Linux knows of a process and its descendants. One that ends while it is read counts as nothing.</summary>
internal static class ProcessTree
{
    public static List<int> Below(int process) =>
    [
        .. Entries($"/proc/{process}/task").SelectMany(thread => Read($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(child => int.Parse(child, CultureInfo.InvariantCulture))
            .SelectMany(child => Below(child).Prepend(child)),
    ];

    public static string Name(int process) => Read($"/proc/{process}/comm").Trim();

    /// <summary>The proportional set size, in which a page that several of them share counts once.</summary>
    public static double Megabytes(IEnumerable<int> processes) => processes.Sum(process =>
        Read($"/proc/{process}/smaps_rollup").Split('\n').FirstOrDefault(line => line.StartsWith("Pss:", StringComparison.Ordinal)) is { } line
            ? double.Parse(line[4..^2], CultureInfo.InvariantCulture) * 1024 / 1e6
            : 0);

    public static int Handles(IEnumerable<int> processes) => processes.Sum(process => Entries($"/proc/{process}/fd").Length);

    /// <summary>The most that the processes held together while <paramref name="work"/> ran, sampled five times a second.</summary>
    public static async Task<double> PeakAsync(Task work, Func<IEnumerable<int>> processes)
    {
        var peak = 0.0;
        while (await Task.WhenAny(work, Task.Delay(200)) != work)
        {
            peak = Math.Max(peak, Megabytes(processes()));
        }

        await work;
        return peak;
    }

    private static string Read(string path) => OrElse(() => File.ReadAllText(path), "");

    private static string[] Entries(string path) => OrElse(() => Directory.GetFileSystemEntries(path), []);

    private static T OrElse<T>(Func<T> read, T nothing)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return nothing;
        }
    }
}
