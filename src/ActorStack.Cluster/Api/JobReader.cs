using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Nodes;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Api;

/// <summary>Reads the store for a request, within the time that one may take.</summary>
internal sealed class JobReader(ServerNode node)
{
    private const int LargestPage = 1000;

    public static int PageSize(int asked) =>
        asked is > 0 and <= LargestPage ? asked : throw ApiProblem.BadRequest($"limit must be from 1 to {LargestPage}.");

    public static JobView Describe(ISql sql, JobRecord job)
    {
        var firstSeed = sql.First("SELECT url FROM urls WHERE job = ? ORDER BY id LIMIT 1", row => row.Text(0), job.Id);
        var (totals, own) = (TotalsView.Of(Tallies.ReadForPeople(sql, job.Id)), JobSettings.Parse(job.Settings));
        return new JobView(job.Name, job.State, job.Problem, firstSeed, job.CreatedAt, job.UpdatedAt, totals, own.Values, own.PageScript);
    }

    public async Task<T> ReadAsync<T>(Func<ISql, T> read, CancellationToken aborted)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        limit.CancelAfter(node.Settings.QueryTimeout);
        return await node.Store.Browsing.ReadAsync(read, limit.Token);
    }

    public Task<T> ReadAsync<T>(string id, Func<CrawlResults, T> read, CancellationToken aborted) => ReadAsync(
        sql => read(new CrawlResults(sql, JobTable.Find(sql, id) ?? throw ApiProblem.NotFound($"There is no job {id}."))), aborted);

    public Task<JobRecord> FindAsync(string id, CancellationToken aborted) => ReadAsync(id, results => results.Job, aborted);

    public Task<JobView> DescribeAsync(string id, CancellationToken aborted) =>
        ReadAsync(id, results => Describe(results.Sql, results.Job), aborted);
}
