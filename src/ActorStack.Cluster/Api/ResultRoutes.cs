using ActorStack.Cluster.Api.Contracts;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Api;

/// <summary>What a job has found so far.</summary>
internal static class ResultRoutes
{
    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("results", PageAsync).Named("listResults", "Page through the URLs in the order found, queued ones too");
        job.MapGet("reasons", CountReasonsAsync).Named("countReasons", "Count failures and refusals by reason");
        job.MapGet("hosts", ListHostsAsync).Named("listHosts", "List hosts that have work, those being worked on first");
    }

    private static Task<ResultPage> PageAsync(
        string id, JobReader reader, CancellationToken aborted, long after = 0, int limit = 100, string? outcome = null,
        string? reason = null, string? search = null, bool withScreenshot = false)
    {
        if (outcome is { Length: > 0 } && Codes.Parse<Outcome>(outcome) is null)
        {
            throw ApiProblem.BadRequest($"outcome must be one of {string.Join(", ", Enum.GetValues<Outcome>().Select(Codes.Of))}.");
        }

        (string Test, string? Value)[] all =
            [("u.outcome = ?", outcome), ("u.reason = ?", reason), ("strpos(lower(u.url), ?) > 0", search?.ToLowerInvariant())];
        var filters = Array.FindAll(all, filter => !string.IsNullOrEmpty(filter.Value));
        var tests = filters.Select(filter => filter.Test).Append(withScreenshot ? "s.file IS NOT NULL" : "u.kind <> 'robots'");
        return reader.ReadAsync(
            id,
            results =>
            {
                var found = results.Where(string.Join(" AND ", tests), after, [.. filters.Select(filter => (SqlValue)filter.Value)])
                    .Take(JobReader.PageSize(limit) + 1).Select(result => new ResultView(result)).ToList();
                return found.Count > limit ? new ResultPage(found[..limit], found[limit - 1].Id) : new ResultPage(found, null);
            },
            aborted);
    }

    private static Task<List<ReasonCount>> CountReasonsAsync(string id, JobReader reader, CancellationToken aborted) => reader.ReadAsync(
        id, results => results.CountByReason().ConvertAll(count => new ReasonCount(count.Outcome, count.Reason, count.Count)), aborted);

    private static Task<List<HostView>> ListHostsAsync(string id, JobReader reader, CancellationToken aborted, int limit = 100) =>
        reader.ReadAsync(id, results => Hosts(results, JobReader.PageSize(limit)), aborted);

    private static List<HostView> Hosts(CrawlResults results, int limit)
    {
        const string Select = """
            SELECT h.host, (SELECT count(*) FROM urls u WHERE u.job = h.job AND u.host = h.host AND u.outcome = 'queued'), n.address
            FROM hosts h LEFT JOIN nodes n ON n.id = h.owner WHERE h.job = ?
            """;
        List<HostView> Read(string which, int count) => results.Sql.Query(
            $"{Select} AND {which} LIMIT ?", row => new HostView(row.Text(0), row.Long(1), row.TextOrNull(2)), results.Job.Id, count);
        var owned = Read("h.owner IS NOT NULL", limit);
        return [.. owned.OrderByDescending(host => host.Queued), .. Read("h.has_work = 1 AND h.owner IS NULL", limit - owned.Count)];
    }
}
