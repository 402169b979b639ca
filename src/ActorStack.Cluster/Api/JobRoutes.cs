using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using ActorStack.Cluster.Jobs;
using ActorStack.Crawler.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace ActorStack.Cluster.Api;

/// <summary>Submitting, steering and following jobs.</summary>
internal static class JobRoutes
{
    private static readonly TimeSpan EventPeriod = TimeSpan.FromMilliseconds(500);

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", SubmitAsync).WithSummary("Start a job");
        jobs.MapGet("", ListAsync).WithSummary("List the jobs, newest first");
        jobs.MapGet("{id}", (string id, JobReader reader, CancellationToken aborted) => reader.DescribeAsync(id, aborted))
            .WithSummary("Get a job and its totals");
        jobs.MapGet("{id}/events", FollowAsync).WithSummary("Follow a job: a progress event twice a second, and an end event when it stops");
        jobs.MapPost("{id}/pause", ([AsParameters] Target job) => job.ChangeAsync(job.Service.PauseAsync)).WithSummary("Pause a job");
        jobs.MapPost("{id}/resume", ([AsParameters] Target job) => job.ChangeAsync(job.Service.ResumeAsync))
            .WithSummary("Resume a paused or failed job, or try again what failed in a finished one");
        jobs.MapPost("{id}/cancel", ([AsParameters] Target job) => job.ChangeAsync(job.Service.CancelAsync))
            .WithSummary("End a job for good and keep its results");
        jobs.MapPost("{id}/seeds", ([AsParameters] Target job, SeedsRequest request) =>
            job.ChangeAsync(found => job.Service.AddSeedsAsync(found, JobRequests.ParseSeeds(request.Seeds)))).WithSummary("Add seeds");
        jobs.MapPost("{id}/exclusions", ([AsParameters] Target job, ExclusionsRequest request) =>
            job.ChangeAsync(found => job.Service.AddExclusionsAsync(found, JobRequests.WithoutNulls("patterns", request.Patterns))))
            .WithSummary("Exclude more URLs, queued ones too");
        jobs.MapDelete("{id}", DeleteAsync).WithSummary("Delete a job that has stopped, with its results and files");
    }

    private static async Task<Results<Created<JobView>, Ok<JobView>>> SubmitAsync(
        JobRequest request, JobService service, JobReader reader, CancellationToken aborted)
    {
        var (job, isNew) = await service.SubmitAsync(
            JobRequests.ParseName(request.Id), JobRequests.ParseSettings(request), JobRequests.ParseSeeds(request.Seeds));
        var view = await reader.DescribeAsync(job.Name, aborted);
        return isNew ? TypedResults.Created($"/api/jobs/{job.Name}", view) : TypedResults.Ok(view);
    }

    private static Task<List<JobView>> ListAsync(JobReader reader, CancellationToken aborted, int skip = 0, int limit = 100) => reader.ReadAsync(
        sql => JobTable.List(sql).AsEnumerable().Reverse().Skip(skip).Take(Math.Clamp(limit, 1, 1000))
            .Select(job => JobReader.Describe(sql, job)).ToList(), aborted);

    private static async Task<NoContent> DeleteAsync([AsParameters] Target job)
    {
        await job.Service.DeleteAsync(await job.Reader.FindAsync(job.Id, job.Aborted));
        return TypedResults.NoContent();
    }

    private static async Task<ServerSentEventsResult<JobView>> FollowAsync([AsParameters] Target job, IHostApplicationLifetime host) =>
        TypedResults.ServerSentEvents(EventsAsync(await job.Reader.DescribeAsync(job.Id, job.Aborted), job.Reader, host, job.Aborted));

    private static async IAsyncEnumerable<SseItem<JobView>> EventsAsync(
        JobView view, JobReader reader, IHostApplicationLifetime host, [EnumeratorCancellation] CancellationToken aborted)
    {
        for (; view.State is JobState.Running or JobState.Paused; view = await reader.DescribeAsync(view.Id, aborted))
        {
            yield return new SseItem<JobView>(view, "progress");
            await Task.Delay(EventPeriod, aborted);
            if (host.ApplicationStopping.IsCancellationRequested)
            {
                yield break;
            }
        }

        yield return new SseItem<JobView>(view, "end");
    }

    internal sealed record Target(string Id, JobService Service, JobReader Reader, CancellationToken Aborted)
    {
        public async Task<JobView> ChangeAsync(Func<JobRecord, Task<JobRecord>> change)
        {
            await change(await Reader.FindAsync(Id, Aborted));
            return await Reader.DescribeAsync(Id, Aborted);
        }
    }
}
