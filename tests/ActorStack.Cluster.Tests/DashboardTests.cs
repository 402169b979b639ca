using ActorStack.TestKit.Servers;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ActorStack.Cluster.Tests;

public sealed class DashboardTests : LoneServer
{
    private const string Markup = "<img src=x onerror=\"document.title='run'\"><b>bold</b>";

    [Fact]
    public async Task A_user_signs_in_starts_a_job_and_sees_a_title_with_markup_as_text()
    {
        var gate = new TaskCompletionSource();
        Site.On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /no")).On("/slow", Reply.Html("").After(gate.Task))
            .On("/", Reply.Html($"<title>{Markup}</title><a href=/no></a><a href=/slow></a>"));
        var chromium = Require.Program("chromium", "chromium");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
        var (page, errors) = (await browser.NewPageAsync(), new List<string>());
        page.PageError += (_, error) => errors.Add(error);
        page.SetDefaultTimeout(120_000);
        SetDefaultExpectTimeout(120_000);

        await page.GotoAsync(Server.Url);
        await page.GetByLabel("Token").FillAsync("wrong");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#sign-in")).ToContainTextAsync("not the token");
        await page.GetByLabel("Token").FillAsync((await File.ReadAllTextAsync(Server.TokenFile)).Trim());
        await page.Keyboard.PressAsync("Enter");
        await page.Locator("#start").ClickAsync();
        await page.GetByLabel("Seeds").FillAsync(Site.Url());
        await page.GetByLabel("Take screenshots").CheckAsync();
        await page.Locator("#new-job .primary").ClickAsync();

        await Expect(page.Locator("#hosts")).ToContainTextAsync(Site.EndPoint.ToString());
        await Expect(page.Locator("#rate")).ToContainTextAsync("URLs/s");
        gate.SetResult();
        await Expect(page.Locator("#job-about")).ToContainTextAsync("finished");
        await Expect(page.Locator("#results")).ToContainTextAsync(Markup);
        await Expect(page.Locator("#gallery")).ToContainTextAsync(Markup);
        await Expect(page.Locator("#gallery img").First).ToHaveJSPropertyAsync("naturalWidth", 1280);
        await Expect(page.Locator("#reasons")).ToContainTextAsync("robots");
        await Expect(page.Locator("#nodes .badge")).ToHaveTextAsync("up");
        await page.GetByLabel("Search by URL").FillAsync("SLOW");
        await Expect(page.Locator("#results tr")).ToHaveCountAsync(2);

        Assert.Equal(("ActorStack", 0), (await page.TitleAsync(), await page.Locator("b").CountAsync()));
        Assert.Empty(errors);
    }
}
