using ActorStack.Pages.Pictures;
using ActorStack.Pages.Scripts;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Tests.Scripts;

/// <summary>Pages whose scripts run, and may call <c>log</c> to add a word to the title.</summary>
public abstract class ScriptTest : PageTest
{
    protected const string Log = "<script>const log = (...words) => document.title += ' ' + words.join(' ')</script>";

    protected ScriptOptions Scripts =>
        ScriptOptions.From(Stack) with { FollowsNavigation = true, Timeout = TimeSpan.FromMinutes(5) };

    protected static Reply Js(string text) => Reply.Text(text, "text/javascript");

    protected Task<ScriptResult> RunAsync(string body, ScriptOptions scripts = null) => RunAsync(Reply.Html(Start + Log + body), scripts);

    protected Task<ScriptResult> RunAsync(Reply page, ScriptOptions scripts = null) => OpenAsync(Web.On("/", page).Url(), scripts);

    protected async Task<ScriptResult> OpenAsync(string url, ScriptOptions scripts = null)
    {
        Stack.Security.Guard.Open(WebUrl.Parse(url));
        var options = Options with { Scripts = scripts ?? Scripts, SkipPicture = true, Viewport = (1280, 800) };
        var result = await Renderer.RenderAsync(new RenderRequest(WebUrl.Parse(url)) { Options = options });
        Assert.True(result.Failure is null, $"{result.Failure} {result.Failure?.Cause}");
        return result.Scripted;
    }
}
