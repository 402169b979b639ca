using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Jobs;
using ActorStack.Crawler.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace ActorStack.Cluster.Api;

/// <summary>Submitting, steering and following jobs.</summary>
internal static class JobRoutes
{
    private static readonly TimeSpan EventPeriod = TimeSpan.FromMilliseconds(500);

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", SubmitAsync).Named("createJob", "Start a job");
        jobs.MapGet("", ListAsync).Named("listJobs", "Page through the jobs, newest first");

        var one = jobs.MapGroup("{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", ([AsParameters] Target job) => job.DescribeAsync()).Named("getJob", "Get a job and its totals");
        one.MapGet("events", FollowAsync).Named("followJob", "Follow a job: progress twice a second, and an end event when it stops");

        var changes = one.MapGroup("").ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPost("pause", ([AsParameters] Target job) => job.ChangeAsync(job.Service.PauseAsync)).Named("pauseJob", "Pause a job");
        changes.MapPost("resume", ([AsParameters] Target job) => job.ChangeAsync(job.Service.ResumeAsync))
            .Named("resumeJob", "Resume a paused or failed job, or try again what failed in a finished one");
        changes.MapPost("cancel", ([AsParameters] Target job) => job.ChangeAsync(job.Service.CancelAsync))
            .Named("cancelJob", "End a job for good and keep its results");
        changes.MapPost("seeds", AddSeedsAsync).Named("addSeeds", "Add seeds");
        changes.MapPost("exclusions", AddExclusionsAsync).Named("addExclusions", "Exclude more URLs, queued ones too");
        changes.MapPut("session", SetSessionAsync).Named("setSession", "Give a job new cookies and storage, as after a new login");
        changes.MapDelete("", DeleteAsync).Named("deleteJob", "Delete a job that has stopped, with its results and files");
    }

    private static async Task<Results<Created<JobView>, Ok<JobView>>> SubmitAsync(
        JobRequest request, JobService service, JobReader reader, CancellationToken aborted)
    {
        var (job, isNew) = await service.SubmitAsync(
            JobRequests.ParseName(request.Id), JobRequests.ParseSettings(request), JobRequests.ParseSeeds(request.Seeds), request.Paused);
        var view = await reader.DescribeAsync(job.Name, aborted);
        return isNew ? TypedResults.Created($"/api/jobs/{job.Name}", view) : TypedResults.Ok(view);
    }

    private static Task<JobPage> ListAsync(JobReader reader, CancellationToken aborted, long? after = null, int limit = 100)
    {
        const string Query = "SELECT id FROM jobs WHERE id < ? ORDER BY id DESC LIMIT ?";
        return reader.ReadAsync(
            sql =>
            {
                var ids = sql.Query(Query, row => row.Long(0), after ?? long.MaxValue, JobReader.PageSize(limit) + 1);
                var jobs = ids.Take(limit).Select(id => JobReader.Describe(sql, JobTable.Get(sql, id)));
                return new JobPage([.. jobs], ids.Count > limit ? ids[limit - 1] : null);
            },
            aborted);
    }

    private static Task<JobView> AddSeedsAsync([AsParameters] Target job, SeedsRequest request) =>
        job.ChangeAsync(found => job.Service.AddSeedsAsync(found, JobRequests.ParseSeeds(request.Seeds)));

    private static Task<JobView> AddExclusionsAsync([AsParameters] Target job, ExclusionsRequest request) =>
        job.ChangeAsync(found => job.Service.AddExclusionsAsync(found, JobRequests.WithoutNulls("patterns", request.Patterns)));

    private static Task<JobView> SetSessionAsync([AsParameters] Target job, SessionRequest request) =>
        job.ChangeAsync(found => job.Service.ChangeSettingsAsync(found, settings => JobRequests.WithSession(settings, request)));

    private static async Task<NoContent> DeleteAsync([AsParameters] Target job)
    {
        await job.Service.DeleteAsync(await job.Reader.FindAsync(job.Id, job.Aborted));
        return TypedResults.NoContent();
    }

    private static async Task<ServerSentEventsResult<JobView>> FollowAsync([AsParameters] Target job, IHostApplicationLifetime host) =>
        TypedResults.ServerSentEvents(EventsAsync(await job.DescribeAsync(), job, host.ApplicationStopping));

    private static async IAsyncEnumerable<SseItem<JobView>> EventsAsync(
        JobView view, Target job, [EnumeratorCancellation] CancellationToken stopping)
    {
        while (view.State is JobState.Running or JobState.Paused)
        {
            yield return new SseItem<JobView>(view, "progress");
            await Task.Delay(EventPeriod, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // If the job is deleted, the store is away or the node stops, the stream just ends: the caller's next request is told why.
            var next = stopping.IsCancellationRequested ? Task.FromCanceled<JobView>(stopping) : job.DescribeAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!next.IsCompletedSuccessfully)
            {
                yield break;
            }

            view = await next;
        }

        yield return new SseItem<JobView>(view, "end");
    }

    internal sealed record Target([FromRoute(Name = "id")] string Id, JobService Service, JobReader Reader, CancellationToken Aborted)
    {
        public Task<JobView> DescribeAsync() => Reader.DescribeAsync(Id, Aborted);

        public async Task<JobView> ChangeAsync(Func<JobRecord, Task> change)
        {
            await change(await Reader.FindAsync(Id, Aborted));
            return await DescribeAsync();
        }
    }
}
