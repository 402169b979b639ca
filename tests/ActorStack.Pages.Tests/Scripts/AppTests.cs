using System.Diagnostics;
using ActorStack.Pages.Login;

namespace ActorStack.Pages.Tests.Scripts;

/// <summary>
/// The apps of tests/apps, on the frameworks' own builds. The benchmark <c>scripts</c> holds all their text against Chromium's.
/// </summary>
public sealed class AppTests(AppTests.Server apps) : ScriptTest, IClassFixture<AppTests.Server>
{
    [Theory]
    [InlineData("jquery", "22 in stock", "About us")]
    [InlineData("react", "$1,901.00", "We have sold tea since the morning.")]
    [InlineData("preact", "$1,901.00", "Tea & more")]
    [InlineData("vue", "— $1,901.00", "We have sold tea since the morning.")]
    [InlineData("lit", "$1,901.00", "Tea in the shade.")]
    [InlineData("svelte", "About wide", "Tea and more")]
    public async Task A_shop_shows_its_fetched_items_and_its_routes(string name, string detail, string story)
    {
        var shop = $"{await apps.UrlAsync()}{name}/";
        var (list, item, about) = (await OpenAsync(shop), await OpenAsync($"{shop}item/7"), await OpenAsync($"{shop}about"));

        Assert.Empty(list.Errors.Concat(item.Errors).Concat(about.Errors));
        Assert.Equal(Enumerable.Range(1, 30).Select(id => $"{shop}item/{id}"), list.Links.Where(link => link.Contains("item")));
        Assert.StartsWith($"{name} shop", list.Title, StringComparison.OrdinalIgnoreCase);
        Assert.Contains(detail, list.Text);
        Assert.Contains("Tea № 2 <緑茶>", list.Text);
        Assert.DoesNotContain("Tea № 1 <", list.Text);
        Assert.DoesNotContain("Switch scripts on", list.Text + list.Html);
        Assert.Contains("Tea № 7 <緑茶>", item.Text);
        Assert.Contains(story, about.Text);
    }

    [Fact]
    public async Task A_router_answers_a_click_without_a_load()
    {
        var shop = $"{await apps.UrlAsync()}react/";
        var result = await OpenAsync(shop, Scripts with { PageScript = "host.click('li:nth-child(3) a')" });

        Assert.Equal(($"{shop}item/3", true), (result.Url, result.Html.Contains("<h1>Tea № 3")));
    }

    [Fact]
    public async Task A_controlled_React_form_takes_typed_and_composed_text()
    {
        LoginStep[] steps =
        [
            new(1, "open", ""), new(2, "type", "[name=name]", "Mr 山田"), new(3, "type", "[name=password]", "s3Cr&t"),
            new(4, "press", "Enter"),
            new(5, "wait for", "h1"),
        ];
        var result = await OpenAsync($"{await apps.UrlAsync()}login/", Scripts with { Steps = steps });

        Assert.Null(result.StepFailure);
        Assert.Equal("""{"name":"Mr 山田","password":"s3Cr&t","composed":"山田"}""", result.Text);
    }

    [Fact]
    public async Task The_checks_of_the_platform_pass()
    {
        var result = await OpenAsync($"{await apps.UrlAsync()}platform/");

        Assert.Matches(@"^All \d+ passed$", result.Text);
        Assert.Empty(result.Errors);
    }

    public sealed class Server : IDisposable
    {
        private Process _node;
        private Task<string> _url;

        public Task<string> UrlAsync()
        {
            var tests = Path.Combine(Require.RepositoryRoot, "tests");
            Assert.SkipUnless(Directory.Exists(Path.Combine(tests, "node_modules", "svelte")), "Needs npm install --prefix tests.");
            _node ??= Process.Start(new ProcessStartInfo(Require.Program("node", "nodejs"), [Path.Combine(tests, "apps", "serve.mjs")])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            });
            return _url ??= _node.StandardOutput.ReadLineAsync();
        }

        public void Dispose()
        {
            _node?.StandardInput.Close();
            _node?.Dispose();
        }
    }
}
