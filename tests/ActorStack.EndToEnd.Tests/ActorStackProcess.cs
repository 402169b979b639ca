using System.Diagnostics;
using System.Text.Json;

namespace ActorStack.EndToEnd.Tests;

internal sealed record Finished(int ExitCode, string Output, string Errors)
{
    /// <summary>The output read as JSON Lines.</summary>
    public List<JsonElement> Rows => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}:\n{Errors}");
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}

/// <summary>The real command, or another program, as a child process.</summary>
internal sealed class ActorStackProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public ActorStackProcess(string program, IEnumerable<string> arguments, Dictionary<string, string> environment = null, string folder = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder };
        foreach (var inherited in start.Environment.Keys.Where(name => name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(inherited);
        }

        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _output = _process.StandardOutput.ReadToEndAsync();
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "actorstack.exe" : "actorstack");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    // A shell's background job ignores SIGINT, and its children inherit that.
    public static ActorStackProcess Start(params string[] arguments) =>
        OperatingSystem.IsLinux() ? new("env", ["--default-signal=INT", Executable, .. arguments]) : new(Executable, arguments);

    public static Task<Finished> RunAsync(params string[] arguments) => RunProgramAsync(Executable, arguments);

    public static async Task<Finished> RunProgramAsync(string program, string[] arguments, Dictionary<string, string> environment = null, string folder = null)
    {
        using var process = new ActorStackProcess(program, arguments, environment, folder);
        return await process.FinishAsync();
    }

    public async Task SignalAsync(string signal) => (await RunProgramAsync("sh", ["-c", $"kill -s {signal} {_process.Id}"])).Expect(0);

    public void Kill() => _process.Kill(entireProcessTree: true);

    public async Task<Finished> FinishAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Finished(_process.ExitCode, await _output, await _errors);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
