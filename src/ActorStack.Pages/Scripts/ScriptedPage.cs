using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Login;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// Runs a page's scripts to their end. The page gets a thread of its own, which may block on a load or on layout as scripts expect
/// it to, while the renderers go on with other pages.
/// </summary>
internal static class ScriptedPage
{
    private const int StackBytes = 16 << 20;

    /// <summary>
    /// Gives the final document, or null if the page navigated to something that is not one. The rest is in <see cref="Page.Scripted"/>.
    /// </summary>
    public static Task<PageDocument?> RunAsync(Page page, PageResource response)
    {
        var done = new TaskCompletionSource<PageDocument?>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Work, StackBytes) { IsBackground = true, Name = "page scripts" }.Start();
        return done.Task;

        void Work()
        {
            try
            {
                done.SetResult(Run(page, response));
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }

    private static PageDocument? Run(Page page, PageResource response)
    {
        using var tab = new Tab(page);
        var steps = new LoginRun(tab);
        string? limitReached = null;
        try
        {
            tab.Open(response);
            tab.Settle();
            steps.Take(tab.Options.Steps);
            if (tab is { Options.PageScript: { } source, Top: { } top })
            {
                using var script = new OperatorScript(top);
                script.Run(source);
            }
        }
        catch (ScriptLimitException limit)
        {
            limitReached = limit.Message;
            tab.Report(limit.Message);
            tab.Abandon();
        }

        page.RestartLoadTimeout();
        var (document, result) = FinalDocument.Of(tab);
        page.Scripted = tab.Options.Steps.Count == 0
            ? result
            : result with { StepFailure = steps.Failure ?? limitReached, Storage = [.. tab.Storage.Items] };
        return document;
    }
}
