using System.Threading.Channels;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Pictures;

namespace ActorStack.Pages.Workers;

/// <summary>
/// Runs each page in a worker process that has no other page at the time, so that whatever ends the worker is that page's doing or
/// nobody's. Workers start when they are first needed, and are replaced when they end or grow large.
/// </summary>
internal sealed class WorkerPool : IPagePipeline
{
    /// <summary>A crash may be the late effect of an earlier page, so it is tried once more. A kill says nothing about the page.</summary>
    private const int MostCrashes = 2, MostKills = 20;

    private readonly WorkerSettings _workers;
    private readonly PipelineSettings _settings;
    private readonly TimeProvider _time;
    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _surveyTurn = new(1);

    // One entry for each free place: its idle worker, or null if it has none.
    private readonly Channel<WorkerProcess?> _free = Channel.CreateUnbounded<WorkerProcess?>();

    public WorkerPool(WorkerSettings workers, PipelineSettings settings, TimeProvider time)
    {
        (_workers, _settings, _time) = (workers, settings, time);
        for (var i = 0; i < settings.Renderers; i++)
        {
            _free.Writer.TryWrite(null);
        }
    }

    /// <summary>One page more than there are workers, whose document loads while they work.</summary>
    public int Parallelism => _settings.Renderers + 1;

    public async Task<RenderResult> RunAsync(
        IPageLoader loader, PageResource response, RenderOptions options, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _stopping.Token);
        for (int crashes = 0, kills = 0; ;)
        {
            try
            {
                return await TryAsync(loader, response, options, stop.Token);
            }
            catch (WorkerLostException lost)
            {
                var triesAgain = lost.Failure.Code switch
                {
                    WorkerLostException.Killed => ++kills < MostKills,
                    WorkerLostException.Crashed => ++crashes < MostCrashes,
                    _ => false,
                };
                if (!triesAgain)
                {
                    return new RenderResult { Failure = lost.Failure, Url = response.Url, Status = response.Status };
                }
            }
        }
    }

    /// <summary>Asks each worker what it holds, once its page is done. No page starts until all have answered.</summary>
    public async Task<List<LeakSurvey>> SurveyAsync(LeakQuery query, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _stopping.Token);
        var (places, surveys) = (new List<WorkerProcess?>(), new List<LeakSurvey>());

        // Two at once could each hold places that the other waits for.
        await _surveyTurn.WaitAsync(stop.Token);
        try
        {
            while (places.Count < _settings.Renderers)
            {
                places.Add(await _free.Reader.ReadAsync(stop.Token));
                try
                {
                    surveys.AddRange(places[^1] is { } worker && await worker.SurveyAsync(query, stop.Token) is { } found ? [found] : []);
                }
                catch (Exception error) when (error is IOException or WorkerLostException or OperationCanceledException)
                {
                    await places[^1]!.DisposeAsync();
                    places[^1] = null;
                }
            }

            return surveys;
        }
        finally
        {
            places.ForEach(worker => _free.Writer.TryWrite(worker));
            _surveyTurn.Release();
        }
    }

    /// <summary>Cancels the pages under way, and ends every worker.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_stopping.IsCancellationRequested)
        {
            return;
        }

        await _stopping.CancelAsync();
        for (var i = 0; i < _settings.Renderers; i++)
        {
            await ((await _free.Reader.ReadAsync())?.DisposeAsync() ?? ValueTask.CompletedTask);
        }

        _stopping.Dispose();
    }

    private async Task<RenderResult> TryAsync(
        IPageLoader loader, PageResource response, RenderOptions options, CancellationToken cancellation)
    {
        var (worker, isKept) = (await _free.Reader.ReadAsync(cancellation), false);
        try
        {
            worker ??= new WorkerProcess(_workers, _time);
            var result = await worker.RunAsync(_settings, loader, response, options, cancellation);
            isKept = worker.IsFit && result.Failure?.Code != "paint-failed";
            return result;
        }
        finally
        {
            await (isKept || worker is null ? ValueTask.CompletedTask : worker.DisposeAsync());
            _free.Writer.TryWrite(isKept ? worker : null);
        }
    }
}
