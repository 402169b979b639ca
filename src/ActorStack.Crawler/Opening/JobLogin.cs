using ActorStack.Core;
using ActorStack.Crawler.Jobs;
using ActorStack.Net.Channels;
using ActorStack.Pages.Login;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Opening;

/// <summary>
/// Logs a job in. The loads go straight to the network and are kept nowhere, so all that is left of them is cookies in memory.
/// </summary>
internal static class JobLogin
{
    /// <exception cref="ActorStackException">A step failed.</exception>
    public static async Task RunAsync(JobRun job, IReadOnlyList<LoginStep> steps, PageRenderer? renderer, CancellationToken cancellation)
    {
        if (steps.Count == 0)
        {
            return;
        }

        var stack = job.Node.Stack;
        foreach (var step in steps.Where(step => step.Verb == "open"))
        {
            stack.Security.Guard.Open(WebUrl.Parse(step.Target), job.Attributes);
        }

        await using var own = renderer is null ? await PageRenderer.StartAsync(stack) : null;
        using var loads = stack.NewGroup("login", job.Loads);
        loads.DefaultFlags = LoadFlags.BypassCache | LoadFlags.InhibitCaching;
        var scripts = ScriptOptions.From(stack.Settings, stack.UserAgent) with
        {
            RunsPageScripts = job.Settings.Scripts,
            FollowsNavigation =
            true,
            Steps = steps
        };
        var request = new RenderRequest(WebUrl.Parse(steps[0].Target))
        {
            Group = loads,
            Info = LoadInfo.ForOperator(attributes: job.Attributes),
            Options = (renderer ??= own!).Options with { Scripts = scripts, SkipPicture = true },
        };
        var result = await renderer.RenderAsync(request, cancellation);
        if ((result.Scripted is { } run
            ? run.StepFailure
            : $"{steps[0]}: {Secrets.Hide(result.Failure?.Reason ?? "It is not an HTML page.", steps)}") is { } failure)
        {
            throw new ActorStackException($"The login failed at {failure}");
        }

        // As supplied cookies, they are written to neither the archive nor the store.
        await stack.Cookies.AddAsync(stack.Cookies.GetAll(job.Attributes), job.Attributes);
    }
}
