using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Pictures;

namespace ActorStack.Pages.Workers;

/// <summary>A worker has ended before its page did.</summary>
internal sealed class WorkerLostException(RenderFailure failure) : Exception(failure.Reason)
{
    public const string Killed = "worker-killed", Crashed = "worker-crashed";

    public RenderFailure Failure => failure;
}

/// <summary>One worker as its parent sees it: a pipe, and a watch on its time and memory.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private const int MaxLastWords = 200;

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(100), StartTimeout = TimeSpan.FromMinutes(2),
        ExitTimeout = TimeSpan.FromSeconds(10);

    private readonly WorkerSettings _settings;
    private readonly TimeProvider _time;
    private readonly Process _process;
    private readonly MessagePipe _pipe;
    private readonly Task<string> _errors;
    private bool _isReady;

    /// <exception cref="ActorStackException">The command cannot be run.</exception>
    public WorkerProcess(WorkerSettings settings, TimeProvider time)
    {
        (_settings, _time) = (settings, time);
        var start = new ProcessStartInfo(settings.Command[0], settings.Command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The runtime then collects before the limit is reached, refuses one huge allocation, and leaves no files behind when killed.
        start.Environment["DOTNET_GCHeapHardLimit"] = settings.MaxMemory.ToString("x", CultureInfo.InvariantCulture);
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new ActorStackException($"Cannot start the worker of render.workers.command: {error.Message}", error);
        }

        _pipe = new MessagePipe(_process.StandardOutput.BaseStream, _process.StandardInput.BaseStream);
        _errors = ReadFirstLineAsync(_process.StandardError);
    }

    /// <summary>Whether it is alive, and light enough for another page.</summary>
    public bool IsFit => MeasureMemory() is > 0 and var memory && memory < _settings.MaxMemory / 2;

    private RenderFailure TooLarge =>
        new("worker-out-of-memory", $"The page takes more than render.workers.max-memory, {Quantity.FormatBytes(_settings.MaxMemory)}.");

    /// <exception cref="WorkerLostException">It ended, or had to be ended.</exception>
    /// <exception cref="ActorStackException">The command is no worker of this build.</exception>
    public async Task<RenderResult> RunAsync(
        PipelineSettings pipeline, IPageLoader loader, PageResource response, RenderOptions options, CancellationToken cancellation)
    {
        try
        {
            var greeting = _isReady ? Ready.ThisBuild : await WatchAsync(_pipe.ReceiveAsync(), StartTimeout, () => false, cancellation);
            if ((greeting as Ready)?.Build != Ready.ThisBuild.Build)
            {
                throw new ActorStackException($"The worker {_settings.Command[0]} is another build of ActorStack than this process.");
            }

            _isReady = true;
            var server = new PageServer(_pipe, loader, response, options);
            var allowed = options.PaintTimeout + (options.Scripts?.Timeout ?? TimeSpan.Zero) + _settings.Grace;
            var result = await WatchAsync(server.RunAsync(pipeline), allowed, () => server.IsServing, cancellation);
            return result.Failure?.Code == PagePipeline.OutOfMemory ? throw new WorkerLostException(TooLarge) : result;
        }
        catch (IOException)
        {
            var failure = await ExplainEndAsync();
            throw _isReady || failure.Code == WorkerLostException.Killed
                ? new WorkerLostException(failure)
                : new ActorStackException($"The worker {_settings.Command[0]} does not start. {failure.Reason}");
        }
    }

    /// <summary>Asks an idle worker what it holds. Null if it keeps no graph.</summary>
    /// <exception cref="IOException">It has ended.</exception>
    /// <exception cref="WorkerLostException">It does not answer.</exception>
    public async Task<LeakSurvey?> SurveyAsync(LeakQuery query, CancellationToken cancellation)
    {
        await _pipe.SendAsync(query);
        return await WatchAsync(_pipe.ReceiveAsync(), StartTimeout, () => false, cancellation) as LeakSurvey;
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _pipe.Dispose();
        _process.Dispose();
    }

    private static async Task<string> ReadFirstLineAsync(StreamReader errors)
    {
        using (errors)
        {
            var head = new char[MaxLastWords];
            var length = await errors.ReadBlockAsync(head);
            await errors.BaseStream.CopyToAsync(Stream.Null);
            return new string(head, 0, length).Trim().Split('\n')[0];
        }
    }

    /// <summary>Counts ticks and not the clock, so that a machine that was suspended does not cost its pages.</summary>
    private async Task<T> WatchAsync<T>(Task<T> work, TimeSpan allowed, Func<bool> isExcused, CancellationToken cancellation)
    {
        for (var spent = TimeSpan.Zero; await Task.WhenAny(work, Task.Delay(WatchPeriod, _time, cancellation)) != work;)
        {
            cancellation.ThrowIfCancellationRequested();
            spent += isExcused() ? TimeSpan.Zero : WatchPeriod;
            if (spent > allowed)
            {
                throw new WorkerLostException(
                    new("worker-hung", $"The page kept its worker busy for more than {allowed.TotalSeconds:0.#} s."));
            }

            if (MeasureMemory() > _settings.MaxMemory)
            {
                throw new WorkerLostException(TooLarge);
            }
        }

        return await work;
    }

    /// <summary>Its resident memory, or zero once it has ended.</summary>
    private long MeasureMemory()
    {
        try
        {
            _process.Refresh();
            return _process.HasExited ? 0 : _process.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private async Task<RenderFailure> ExplainEndAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _errors).WaitAsync(ExitTimeout, _time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var lastWords = _errors.IsCompletedSuccessfully ? await _errors : "";
        return (_process.HasExited ? _process.ExitCode : (int?)null) switch
        {
            null => new(WorkerLostException.Crashed, "The worker sent something that makes no sense."),

            // Hang-up, interrupt, kill and terminate come from outside. A fault of its own is an abort, a bad access or a plain exit.
            128 + 1 or 128 + 2 or 128 + 9 or 128 + 15 => new(WorkerLostException.Killed, "Every worker that took the page was killed."),
            _ when lastWords.StartsWith("Out of memory", StringComparison.Ordinal) => TooLarge,
            var code => new(WorkerLostException.Crashed, $"The worker ended with code {code}. {lastWords}".TrimEnd()),
        };
    }
}
