using ActorStack.Core;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Pages.Login;
using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Opening;

/// <summary>Logs a job in. The loads go straight to the network and are kept nowhere, so what is left of them is only in memory.</summary>
internal sealed class JobLogin(NetworkStack stack, CrawlSettings settings, OriginAttributes attributes)
{
    /// <summary>A step's time for its loads is made longer by the pauses between this many.</summary>
    private const int PacedLoadsPerStep = 100;

    /// <summary>Takes the steps, which leaves the session's cookies in the jar, and gives what they left in storage.</summary>
    /// <exception cref="ActorStackException">A step failed.</exception>
    public async Task<IReadOnlyList<StorageItem>> RunAsync(LoginFile? login, PageRenderer? renderer, CancellationToken cancellation)
    {
        if (login is not { Steps: var steps })
        {
            return [];
        }

        foreach (var step in steps.Where(step => step.Verb == "open"))
        {
            stack.Security.Guard.Open(WebUrl.Parse(step.Target), attributes);
        }

        await using var own = renderer is null ? await PageRenderer.StartAsync(stack) : null;
        var pacer = new LoginPacer(settings.Delay, stack.Time);
        var result = await TakeStepsAsync(steps, renderer ?? own!, pacer, cancellation);
        if (result.Scripted is not { StepFailure: null } session)
        {
            var failure = result.Scripted?.StepFailure
                ?? $"{steps[0]}: {Secrets.Hide(result.Failure?.Reason ?? "It is not an HTML page.", steps)}";
            throw new ActorStackException($"The login failed at {failure}");
        }

        // As supplied cookies, they are written to neither the archive nor the store.
        await stack.Cookies.AddAsync(stack.Cookies.GetAll(attributes), attributes);
        await pacer.RestAsync(cancellation);
        return session.Storage;
    }

    private async Task<RenderResult> TakeStepsAsync(
        IReadOnlyList<LoginStep> steps, PageRenderer renderer, LoginPacer pacer, CancellationToken cancellation)
    {
        using var loads = stack.NewGroup("login");
        (loads.DefaultFlags, loads.Callbacks) = (LoadFlags.BypassCache | LoadFlags.InhibitCaching, pacer.Callbacks);
        var request = new RenderRequest(WebUrl.Parse(steps[0].Target))
        {
            Group = loads,
            Info = LoadInfo.ForOperator(attributes: attributes),
            Limits = stack.Limits with { ConnectionsPerHost = settings.PerHost },
            Options = renderer.Options with
            {
                Scripts = ScriptOptions.From(stack) with { RunsPageScripts = settings.Scripts, FollowsNavigation = true, Steps = steps },
                LoadTimeout = renderer.Options.LoadTimeout + (settings.Delay * PacedLoadsPerStep),
                SkipPicture = true,
            },
        };
        return await renderer.RenderAsync(request, cancellation);
    }
}
