using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Nodes;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Rules;
using ActorStack.Crawler.Store;
using ActorStack.Web.Domains;
using ActorStack.Web.Urls;
using Akka.Actor;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorStack.Cluster.Tests;

public sealed class SqliteStoreTests : StoreContract
{
    protected override string MakeNewer => "PRAGMA user_version = 99";

    protected override Task<string> NewStoreAsync() => Task.FromResult("");
}

public sealed class PostgresStoreTests(PostgresStoreTests.Server server) : StoreContract, IClassFixture<PostgresStoreTests.Server>
{
    protected override string MakeNewer => "INSERT INTO actorstack_version VALUES (99)";

    protected override async Task<string> NewStoreAsync()
    {
        var (url, name) = ((await server.Started.Value).Url, $"t{Guid.NewGuid():N}");
        await using var source = Npgsql.NpgsqlDataSource.Create(Postgres.PostgresUrl.Parse(url));
        await source.CreateCommand($"CREATE SCHEMA {name}").ExecuteNonQueryAsync();
        return $"{url}?Search%20Path={name}";
    }

    [Fact]
    public async Task A_database_that_cannot_hold_every_character_is_refused()
    {
        var url = (await server.Started.Value).Url;
        await using var source = Npgsql.NpgsqlDataSource.Create(Postgres.PostgresUrl.Parse(url));
        await source.CreateCommand("CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0").ExecuteNonQueryAsync();
        var store = $"{url}?dbname=latin&channel_binding=prefer&application_name=test";
        var settings = new ServerSettings(StackSettings.Default.With("server.data", "unused").With("server.store", store));

        var refusal = await Assert.ThrowsAsync<ActorStackException>(() => ServerStore.OpenAsync(null, settings, NullLogger.Instance, default));

        Assert.Contains("encoding is LATIN1", refusal.Message);
    }

    [Fact]
    public async Task A_write_waits_until_a_database_that_is_read_only_takes_it()
    {
        var url = (await server.Started.Value).Url;
        await using var source = Npgsql.NpgsqlDataSource.Create(Postgres.PostgresUrl.Parse(url));
        await source.CreateCommand("CREATE DATABASE standby").ExecuteNonQueryAsync();
        await source.CreateCommand("ALTER DATABASE standby SET default_transaction_read_only = on").ExecuteNonQueryAsync();
        await using var store = new Postgres.PostgresCrawlDatabase($"{url}?dbname=standby", default, NullLogger.Instance, default);
        var tries = 0;

        var write = store.WriteAsync(sql => Interlocked.Increment(ref tries) + sql.Execute("CREATE TABLE promoted ()"));
        await TestKit.Eventually.TrueAsync(() => write.IsCompleted || Volatile.Read(ref tries) > 1);
        await source.CreateCommand("ALTER DATABASE standby RESET default_transaction_read_only").ExecuteNonQueryAsync();
        await write;

        Assert.Equal(0, await store.ReadAsync(sql => sql.Scalar("SELECT count(*) FROM promoted")));
    }

    public sealed class Server : IAsyncDisposable
    {
        internal Lazy<Task<PostgresServer>> Started { get; } = new(PostgresServer.StartAsync);

        public async ValueTask DisposeAsync() =>
            await (Started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true } ? (await Started.Value).DisposeAsync() : default);
    }
}

/// <summary>What the crawler relies on in its store, whichever database is behind it.</summary>
public abstract class StoreContract : IAsyncDisposable
{
    private const string Host = "a.test";

    private static readonly DateTimeOffset Now = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);

    private readonly ActorSystem _system = ActorSystem.Create("test", StackSettings.Default.AkkaConfig);
    private readonly TempFolder _folder = new();
    private ServerSettings _settings;
    private ServerStore _store;
    private JobRecord _job;

    protected abstract string MakeNewer { get; }

    public async ValueTask DisposeAsync()
    {
        await (_store?.DisposeAsync() ?? default);
        await _system.Terminate();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_commit_finishes_a_url_and_queues_its_links_once_with_requisites_first()
    {
        var lease = await BeginAsync();
        var links = Enumerable.Range(0, 300).Select(n => Link($"/{n % 200}")).Append(Link("/i.png", UrlKind.Image)).Append(Link("http://b.test/")).ToList();

        var receipt = await CommitAsync("one", Seed(lease) with { NewLinks = links });

        var next = await Read(sql => HostTable.Next(sql, lease, new HashSet<long>(), 3));
        var after = await Read(sql => HostTable.Next(sql, lease, next.Select(url => url.Id).ToHashSet(), 1));
        Assert.Equal(["/i.png", "/0", "/1", "/2"], next.Concat(after).Select(url => url.Link.Url.Path));
        Assert.Equal([Host, "b.test"], receipt.HostsWithWork.Order());
        Assert.Equal(new CrawlTotals(202, 1, 0, 0, 0, 0, 0, 1), await Read(sql => Tallies.Read(sql, _job.Id)));
        Assert.Equal(["b.test"], await Read(sql => HostTable.Waiting(sql, _job.Id, Now, Now.AddDays(1), 9)));
    }

    [Fact]
    public async Task A_link_to_a_host_with_a_name_longer_than_any_index_entry_is_stored()
    {
        var host = System.Security.Cryptography.RandomNumberGenerator.GetHexString(8000);

        await CommitAsync("one", Seed(await BeginAsync()) with { NewLinks = [Link($"http://{host}.test/i.png", UrlKind.Image)] });

        Assert.Equal(2, await Read(sql => sql.Scalar("SELECT count(*) FROM urls")));
    }

    [Fact]
    public async Task A_host_has_one_holder_across_jobs_and_a_retired_one_cannot_commit()
    {
        var stale = await BeginAsync();
        var other = await StartJobAsync("");
        Assert.Null(await Write(sql => HostTable.Acquire(sql, other.Id, Host, "two")));

        await Write(sql => NodeTable.Retire(sql, "one", Now));
        var (lease, timing) = (await Write(sql => HostTable.Acquire(sql, _job.Id, Host, "two"))).Value;

        Assert.Equal(Now, timing.LastRequestAt);
        Assert.Null(await Write(sql => HostTable.Acquire(sql, _job.Id, Host, "one")));
        Assert.Single((await CommitAsync("one", Seed(stale))).Rejected);
        Assert.Single((await CommitAsync("two", Seed(stale))).Rejected);
        Assert.Empty((await CommitAsync("two", Seed(lease))).Rejected);
        Assert.Single((await CommitAsync("two", Seed(lease))).Rejected);
    }

    [Fact]
    public async Task A_commit_whose_answer_was_lost_can_be_repeated_and_a_dead_nodes_file_keeps_its_length()
    {
        var lease = await BeginAsync();
        var file = await Write(sql => FileTable.Open(sql, _job.Id, "one", serial => $"{serial}.warc.gz")) with { Length = 500 };
        var batch = new CommitBatch(_job.Id, "one", [Seed(lease)], file, []);

        await Write(sql => Commit.Run(sql, batch));
        Assert.Empty((await Write(sql => Commit.Run(sql, batch))).Rejected);
        Assert.Empty(await Read(JobTable.WithFilesToTidy));
        Assert.False(await Write(sql => NodeTable.Beat(sql, "one") && NodeTable.RetireIfSilent(sql, new NodeRecord("one", "", 0), Now)));
        Assert.True(await Write(sql => NodeTable.RetireIfSilent(sql, new NodeRecord("one", "", 1), Now)));

        Assert.Equal([file], await Read(sql => FileTable.Abandoned(sql, _job.Id)));
        Assert.Equal(1, (await Read(sql => Tallies.Read(sql, _job.Id))).Fetched);
    }

    [Fact]
    public async Task Nodes_that_commit_the_same_links_at_once_keep_the_page_limit_exact()
    {
        var first = await BeginAsync("max-pages = 50");
        await Write(sql => SeedTable.Add(sql, _job.Id, [new SeedEntry(WebUrl.Parse("http://b.test/"))]));
        var second = (await Write(sql => HostTable.Acquire(sql, _job.Id, "b.test", "two"))).Value.Lease;
        var links = Enumerable.Range(0, 400).Select(n => Link($"http://h{n % 9}.test/{n}")).ToList();
        var backwards = new Visit(second, Link("http://b.test/", UrlKind.Seed), Decision.Fetched) { NewLinks = [.. links.AsEnumerable().Reverse()] };

        await Task.WhenAll(
            CommitAsync("one", Seed(first) with { NewLinks = links }),
            _store.Control.WriteAsync(sql => Commit.Run(sql, new CommitBatch(_job.Id, "two", [backwards], null, []))));

        var totals = await Read(sql => Tallies.Read(sql, _job.Id));
        Assert.Equal((48, 2, 352), (totals.Queued, totals.Fetched, totals.Skipped));
    }

    [Fact]
    public async Task A_released_host_waits_only_while_it_has_work_and_until_it_is_ready()
    {
        var lease = await BeginAsync();
        await Write(sql => HostTable.Release(sql, lease, new HostTiming(Now, Now.AddMinutes(1))));
        Task<List<string>> WaitingAt(DateTimeOffset time) => Read(sql => HostTable.Waiting(sql, _job.Id, time, time.AddHours(1), 9));
        Assert.Empty(await WaitingAt(Now));
        Assert.Equal([Host], await WaitingAt(Now.AddMinutes(1)));

        lease = (await Write(sql => HostTable.Acquire(sql, _job.Id, Host, "one"))).Value.Lease;
        await CommitAsync("one", Seed(lease));
        await Write(sql => HostTable.Release(sql, lease, new HostTiming(Now, Now)));

        Assert.Empty(await WaitingAt(Now.AddMinutes(1)));
    }

    [Fact]
    public async Task A_snapshot_is_a_crawl_folder_with_one_jobs_results_and_odd_text_survives()
    {
        var visit = Seed(await BeginAsync());
        await StartJobAsync("");
        var targets = new byte[LinkTargets.BytesPerLink];
        LinkTargets.Write(targets, 0, Link("/a").Key, isDeeper: true);
        await CommitAsync("one", visit with
        {
            Facts = visit.Facts with { Title = "a\0'; ?1 $1 😀", FetchedAt = Now },
            NewLinks = [Link("/a")],
            Targets = targets,
            Findings = [new Finding("csp", "img-src", "x", "y")],
            WantsScreenshot = true,
        });
        var page = await Write(sql => ScreenshotTable.Claim(sql, _job.Id, "two"));
        Assert.False(await Write(sql => ScreenshotTable.Finish(sql, _job.Id, "one", page, new PageOutcome("stolen", null, []))));
        await Write(sql => ScreenshotTable.Finish(sql, _job.Id, "two", page, new PageOutcome("p.png", null, [])));

        using var snapshot = await JobSnapshot.TakeAsync(_store.Copying, _job.Id, default);
        using var crawl = CrawlFolder.Open(snapshot.Folder);

        var result = Assert.Single(crawl.ReadResults());
        Assert.Equal(("'; ?1 $1 😀", Now, "p.png"), (result.Title[2..], result.FetchedAt, result.Screenshot));
        Assert.Equal(["http://a.test/a"], crawl.Results.LinksOf(result));
        Assert.Single(crawl.FindingsOf(result));
    }

    [Fact]
    public async Task A_failed_transaction_leaves_nothing_and_a_newer_store_is_refused()
    {
        await BeginAsync();

        await Assert.ThrowsAsync<FormatException>(() => Write(sql => sql.Execute("DELETE FROM urls") > 0 ? throw new FormatException() : 0));
        Assert.Equal(1, await Read(sql => sql.Scalar("SELECT count(*) FROM urls")));
        await Write(sql => sql.Execute(MakeNewer));
        Assert.Contains("newer ActorStack", (await Assert.ThrowsAsync<ActorStackException>(OpenAsync)).Message);
    }

    protected abstract Task<string> NewStoreAsync();

    private Task<ServerStore> OpenAsync() => ServerStore.OpenAsync(_system, _settings, NullLogger.Instance, default);

    private async Task<HostLease> BeginAsync(string settings = "")
    {
        _settings = new ServerSettings(StackSettings.Default.With("server.data", _folder.Path).With("server.store", await NewStoreAsync()));
        _store = await OpenAsync();
        await Write(sql => NodeTable.Register(sql, "one", "") + NodeTable.Register(sql, "two", ""));
        _job = await StartJobAsync(settings);
        return (await Write(sql => HostTable.Acquire(sql, _job.Id, Host, "one"))).Value.Lease;
    }

    private Task<JobRecord> StartJobAsync(string hocon) => Write(sql =>
    {
        var settings = CrawlSettings.Read(StackSettings.Default.WithHocon($"actorstack.crawl {{ scope = any\n{hocon} }}"));
        var job = JobTable.Create(sql, JobTable.NewName(), "{}", Now);
        SeedTable.Add(sql, job.Id, [new SeedEntry(WebUrl.Parse($"http://{Host}/"))]);
        return JobStart.Run(sql, job.Id, settings, new CrawlRules(settings, new Crawler.Rules.Scope(settings.Scope, EffectiveTldService.Default)), Now);
    });

    private Candidate Link(string path, UrlKind kind = UrlKind.Page) =>
        WebUrl.Parse(path, WebUrl.Parse($"http://{Host}/")) is var url ? new(url, UrlKey.Of(url.Href, _job.KeySeed), kind, kind == UrlKind.Page ? 1 : 0) : null;

    private Visit Seed(HostLease lease) =>
        new(lease, Link("/", UrlKind.Seed), Decision.Fetched) { Facts = new("", UrlKind.Seed, Outcome.Fetched) { Status = 200 } };

    private Task<CommitReceipt> CommitAsync(string node, Visit visit) => Write(sql => Commit.Run(sql, new CommitBatch(_job.Id, node, [visit], null, [])));

    private Task<T> Write<T>(Func<ISql, T> work) => _store.Crawling.WriteAsync(work);

    private Task<T> Read<T>(Func<ISql, T> work) => _store.Crawling.ReadAsync(work);
}
