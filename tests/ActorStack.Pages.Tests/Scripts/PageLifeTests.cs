using ActorStack.TestKit.Servers;
using SkiaSharp;

namespace ActorStack.Pages.Tests.Scripts;

public sealed class PageLifeTests : ScriptTest
{
    [Fact]
    public async Task Timers_run_up_to_the_horizon_and_the_clock_stands_still_for_loads()
    {
        Web.On("/slow", Reply.Text("data").After(TimeSpan.FromMilliseconds(200)));
        var result = await RunAsync("""
            <script>
            const start = Date.now();
            setTimeout(() => log('timeout'), 50);
            setTimeout(() => log(Math.round((Date.now() - start) / 1000)), 9000);
            setTimeout(() => log('never'), 60000);
            (function spin() { requestAnimationFrame(spin); })();
            fetch('/slow').then(response => response.text()).then(log);
            </script>
            """);

        Assert.Equal(("data timeout 9", 0), (result.Title, result.Errors.Count));
    }

    [Fact]
    public async Task Errors_are_recorded_and_the_next_script_runs()
    {
        var result = await RunAsync("""
            <script>onerror = message => log('seen'); null.x</script><script>if (</script><script src=/gone.js></script>
            <script>Promise.reject(new RangeError('late')); Promise.reject(1).catch(() => {}); (function again() { again(); })()</script>
            <script type=module>import 'nowhere'</script><script>log('end')</script>
            """);

        Assert.Equal("seen seen seen end seen", result.Title);
        Assert.All(
            ["Uncaught TypeError", "Uncaught SyntaxError", "gone.js was not run: status 404", "(in promise) RangeError: late",
                "Uncaught RangeError", "\"nowhere\""],
            part => Assert.Contains(result.Errors, error => error.Contains(part)));
        Assert.Equal(6, result.Errors.Count);
    }

    [Theory]
    [InlineData("for (;;) try { for (;;); } catch {} finally {}", "scripts.timeout")]
    [InlineData("(function again() { Promise.resolve().then(again); })()", "scripts.timeout")]
    [InlineData("for (const kept = [];;) kept.push(new Array(1e5).fill(1))", "scripts.max-allocation")]
    public async Task A_runaway_script_ends_at_its_limit_and_leaves_the_rest_of_the_markup(string code, string limit)
    {
        var scripts = limit == "scripts.timeout"
            ? Scripts with { Timeout = TimeSpan.FromMilliseconds(500) }
            : Scripts with { MaxAllocatedBytes = 64 << 20 };
        var result = await RunAsync($"<p><script>{code}</script><a href=/after>after</a>", scripts);

        Assert.Contains(limit, Assert.Single(result.Errors));
        Assert.Equal([Web.Url("/after")], result.Links);
    }

    [Fact]
    public async Task Requests_end_at_their_limit()
    {
        await RunAsync("<script>(function again() { fetch('/poll').then(again); })()</script>", Scripts with { MaxRequests = 5 });

        Assert.Equal(5, Web.Count("/poll"));
    }

    [Fact]
    public async Task A_navigation_is_followed_or_only_reported()
    {
        const string Page = "<script>sessionStorage.k = 'kept'; open('/popup'); location.replace('/next')</script>";
        Web.On("/next", Reply.Html("<script>document.title = sessionStorage.k + ' ' + new URL(document.referrer).pathname</script>"));

        Assert.Equal([Web.Url("/popup"), Web.Url("/next")], (await RunAsync(Page, Scripts with { FollowsNavigation = false })).Navigations);
        Assert.Equal(0, Web.Count("/next"));
        Assert.Equal("kept /", (await RunAsync(Page)).Title);
    }

    [Fact]
    public async Task A_route_in_the_fragment_reaches_the_script()
    {
        Web.On("/", Reply.Html(Log + "<script>log(location.hash)</script>"));

        Assert.Equal("#/about", (await OpenAsync(Web.Url("/#/about"))).Title);
    }

    [Fact]
    public async Task The_picture_is_of_the_final_DOM_with_its_shadow_styles_and_frames()
    {
        var result = await RenderAsync(
            """
            <div id=host></div>
            <iframe style="border:0" srcdoc="<script>document.documentElement.style.background = 'blue'</script>"></iframe>
            <script>host.attachShadow({ mode: 'open' }).innerHTML = '<style>:host { height: 20px; background: lime }</style>'</script>
            """,
            Options with { Scripts = Scripts });

        Assert.Equal((SKColors.Lime, SKColors.Blue), (Pixel(result), Pixel(result, 5, 50)));
    }
}
