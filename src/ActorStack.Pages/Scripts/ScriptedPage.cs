using ActorStack.Pages.Documents;
using ActorStack.Pages.Loading;

namespace ActorStack.Pages.Scripts;

internal static class ScriptedPage
{
    public static Task<PageDocument?> RunAsync(Page page, PageResource response) =>
        page.RunAsync((_, timeout) => DocumentReader.Read(page, response, timeout));
}
