using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Recrawls;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;
using ActorStack.Crawler.Visits;
using ActorStack.Net.Channels;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;
using Polly;

namespace ActorStack.Crawler.Jobs;

/// <summary>One node's part in one job, from when it joins until the job stops: the rules, the way to the store, and the lanes at work.</summary>
internal sealed class JobRun : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly TaskCompletionSource _drained = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private Task _caughtUp = Task.CompletedTask;
    private long _revisionAskedFor = -1;
    private long _revision = -1;
    private int _workers;
    private Exception? _failure;

    public JobRun(CrawlNode node, string nodeId, JobRecord record, CrawlSettings settings, CrawlPaths paths, OriginAttributes attributes)
    {
        (Node, NodeId, Record, Settings, Paths, Attributes) = (node, nodeId, record, settings, paths, attributes);
        Scope = new Scope(settings.Scope, node.Stack.Domains);
        Rules = new CrawlRules(settings, Scope);
        Limits = node.Stack.Limits with { ConnectionsPerHost = settings.PerHost };
        Loads = node.Stack.NewGroup($"job {record.Name}");
        var (attempts, delay) = (settings.Retry.Attempts, settings.Retry.Delay);
        Retries = RetryRules.Build(attempts, status => RetryRules.IsPassing(status) ? attempts : 0, delay, node.Time);
        RobotsRetries = RetryRules.Build(attempts, status => status is >= 500 or 429 ? settings.Robots.Attempts : 0, delay, node.Time);
        Cookies = new JobCookies(node.Stack.Cookies, attributes);
        Commits = new CommitQueue(this);
    }

    /// <summary>The job as it was when this run began.</summary>
    public JobRecord Record { get; }

    public long Id => Record.Id;

    public string Name => Record.Name;

    public long KeySeed => Record.KeySeed;

    public CrawlNode Node { get; }

    /// <summary>The id under which this run holds its leases.</summary>
    public string NodeId { get; }

    public CrawlSettings Settings { get; }

    public CrawlPaths Paths { get; }

    public OriginAttributes Attributes { get; }

    public Scope Scope { get; }

    public CrawlRules Rules { get; }

    public SeenFilter Seen { get; } = new();

    public LoadLimits Limits { get; }

    public LoadGroup Loads { get; }

    public ResiliencePipeline<Answer> Retries { get; }

    public ResiliencePipeline<Answer> RobotsRetries { get; }

    public JobCookies Cookies { get; }

    public CommitQueue Commits { get; }

    /// <summary>Told of each result once it is committed. The next commit waits for it.</summary>
    public Func<CrawlResult, ValueTask>? OnResult { get; init; }

    public EarlierCrawl? Earlier { get; init; }

    public Opening.LoginStorage Storage { get; set; } = Opening.LoginStorage.None;

    public CancellationToken Stopping => _stopping.Token;

    /// <summary>What stopped the run, if it did not end by itself or on request.</summary>
    public Exception? Failure => Volatile.Read(ref _failure);

    public bool HasFailed => Failure is not null;

    public int CompressionLevel =>
        Node.IsShortOfCores() ? Math.Min(Settings.Archive.CompressionLevel, Settings.Archive.BusyCompressionLevel) : Settings.Archive.CompressionLevel;

    public UrlKey KeyOf(WebUrl url) => UrlKey.Of(url.Href, KeySeed);

    /// <summary>Counts a worker in, so that the run does not end under it. False once the run is stopping.</summary>
    public bool TryEnter()
    {
        lock (_gate)
        {
            _workers += _stopping.IsCancellationRequested ? 0 : 1;
            return !_stopping.IsCancellationRequested;
        }
    }

    public void Leave()
    {
        lock (_gate)
        {
            if (--_workers == 0 && _stopping.IsCancellationRequested)
            {
                _drained.TrySetResult();
            }
        }
    }

    /// <summary>Runs a step that the job cannot do without. If it fails, the job stops; then, and on a cancel, the result is the default.</summary>
    public async Task<T?> TryAsync<T>(Func<Task<T>> step)
    {
        try
        {
            return await step();
        }
        catch (OperationCanceledException)
        {
            return default;
        }
        catch (Exception e)
        {
            Interlocked.CompareExchange(ref _failure, e, null);
            Stop();
            return default;
        }
    }

    /// <summary>Takes in the seeds and cookies that the store has at <paramref name="revision"/>, whichever node put them there.</summary>
    public Task CatchUpAsync(long revision)
    {
        lock (_gate)
        {
            if (revision > _revisionAskedFor)
            {
                _revisionAskedFor = revision;
                _caughtUp = ReadChangesAsync(_caughtUp);
            }

            return _caughtUp;
        }
    }

    /// <summary>Cancels the requests under way. What has been fetched is still committed.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            _ = _stopping.CancelAsync();
            if (_workers == 0)
            {
                _drained.TrySetResult();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        Stop();
        await _drained.Task;
        await Commits.DisposeAsync();
        Loads.Dispose();
        Cookies.Dispose();
    }

    private async Task ReadChangesAsync(Task earlier)
    {
        await earlier;
        var (revision, cookies) = await Node.Database.ReadAsync(sql =>
        {
            foreach (var seed in SeedTable.Since(sql, Id, _revision))
            {
                Scope.Apply(seed);
                if (seed.OpensHost)
                {
                    Node.Stack.Security.Guard.Open(seed.Url.Innermost, Attributes);
                }
            }

            return (JobTable.Get(sql, Id).Revision, CookieTable.Since(sql, Id, NodeId, _revision));
        });
        await Cookies.RestoreAsync(cookies);
        _revision = revision;
    }
}
