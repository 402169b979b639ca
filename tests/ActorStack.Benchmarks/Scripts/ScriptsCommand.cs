using System.CommandLine;
using System.Diagnostics;
using ActorStack.Benchmarks.Rendering;
using ActorStack.Core.Configuration;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;
using Microsoft.Playwright;

namespace ActorStack.Benchmarks.Scripts;

/// <summary>Runs the apps of tests/apps in ActorStack and in Chromium, and compares their titles, links, text and time.</summary>
internal static class ScriptsCommand
{
    /// <summary>
    /// Chromium's innerText stops at shadow trees, so each is first put in place of its host's children, without what it hides.
    /// </summary>
    private const string Read = """
        () => {
          const flat = node => node.shadowRoot?.childNodes ?? (node.assignedNodes?.().length ? node.assignedNodes() : node.childNodes);
          const copy = node => {
            const twin = node.nodeType === 1 && node.shadowRoot ? document.createElement('span') : node.cloneNode();
            if (node.nodeType === 1) Object.assign(twin.style, { display: getComputedStyle(node).display });
            twin.append?.(...[...flat(node)].filter(child => child.localName !== 'script').map(copy));
            return twin;
          };
          if ([...document.querySelectorAll('*')].some(element => element.shadowRoot)) document.body.replaceWith(copy(document.body));
          return [document.title, [...new Set([...document.links].map(link => link.href))].sort().join(' '), document.body.innerText];
        }
        """;

    /// <summary>When the DOM last changed, from the start of the navigation.</summary>
    private const string Watch = """
        window.changedAt = 0;
        const watcher = new MutationObserver(() => changedAt = performance.now());
        const watch = root => (watcher.observe(root, { subtree: true, childList: true }), root), attach = Element.prototype.attachShadow;
        watch(document);
        Element.prototype.attachShadow = function (options) { return watch(attach.call(this, options)); };
        """;

    private static readonly Option<int> Runs = new("--runs") { Description = "Timed loads of each page.", DefaultValueFactory = _ => 5 };
    private static readonly Argument<string[]> Urls =
        new("URL") { Description = "Other pages on 127.0.0.1 to compare, in place of the apps.", Arity = ArgumentArity.ZeroOrMore };

    public static Command Create()
    {
        var command = new Command("scripts", "Compare scripted pages with Chromium. Run it from the repository's root.") { Urls, Runs };
        command.SetAction(async parsed =>
        {
            if (parsed.GetValue(Urls) is [_, ..] urls)
            {
                return await CompareAsync(urls, parsed.GetValue(Runs));
            }

            using var node = Process.Start(
                new ProcessStartInfo("node", "tests/apps/serve.mjs") { RedirectStandardInput = true, RedirectStandardOutput = true });
            var root = await node.StandardOutput.ReadLineAsync();
            var pages = "jquery react preact vue lit svelte".Split(' ')
                .SelectMany(app => new[] { $"{app}/", $"{app}/item/7", $"{app}/about" });
            return await CompareAsync([.. pages.Append("platform/").Select(page => root + page)], parsed.GetValue(Runs));
        });
        return command;
    }

    private static async Task<int> CompareAsync(string[] urls, int runs)
    {
        await using var host = await RenderHost.StartAsync(StackSettings.Default, ["127.0.0.1"]);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = "/usr/bin/chromium", Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
        var tab = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 }, Locale = "en-US" });
        await tab.AddInitScriptAsync(Watch);
        var options = host.Renderer.Options with
        {
            SkipPicture = true,
            Scripts =
            new ScriptOptions(StackSettings.Default.Section("scripts")) with { FollowsNavigation = true }
        };
        var agreeing = 0;
        Console.WriteLine($"{"page",-24} title links text   first, ms  median, ms  Chromium, ms");
        foreach (var url in urls.Select(url => WebUrl.Parse(url)))
        {
            var (ours, theirs, result) = (new List<double>(), new List<double>(), new ScriptResult());
            for (var run = 0; run <= runs; run++)
            {
                var start = Stopwatch.GetTimestamp();
                result = (await host.RenderAsync(url, options)).Scripted ?? result;
                ours.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            for (var run = 0; run <= runs; run++)
            {
                await tab.GotoAsync(url.Href);
                await Task.Delay(run < runs ? 400 : 1000);
                theirs.Add(await tab.EvaluateAsync<double>("changedAt"));
            }

            string[] actual = [result.Title, string.Join(' ', result.Links.Order(StringComparer.Ordinal)), result.Text];
            var pairs = actual.Zip(await tab.EvaluateAsync<string[]>(Read), (one, other) => (Ours: Squeeze(one), Theirs: Squeeze(other)))
                .ToList();
            agreeing += pairs.TrueForAll(pair => pair.Ours == pair.Theirs) ? 1 : 0;
            Console.WriteLine(
                $"{url.PathAndQuery,-24} {string.Join(' ', pairs.Select(pair => pair.Ours == pair.Theirs ? "same " : "DIFF "))} " +
                $"{ours[0],9:0} {Median(ours),11:0} {Median(theirs),13:0}");
            pairs.Where(pair => pair.Ours != pair.Theirs).ToList().ForEach(ShowDifference);
            result.Errors.ToList().ForEach(error => Console.WriteLine($"    {error}"));
        }

        Console.WriteLine($"{agreeing} of {urls.Length} pages have Chromium's title, links and text.");
        return agreeing == urls.Length ? 0 : 1;
    }

    private static double Median(List<double> times) => times.Skip(1).Order().ElementAtOrDefault((times.Count - 1) / 2);

    private static string Squeeze(string text) => string.Join(' ', text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries));

    private static void ShowDifference((string Ours, string Theirs) pair)
    {
        var start = Math.Max(0, pair.Ours.AsSpan().CommonPrefixLength(pair.Theirs) - 20);
        Console.WriteLine(
            $"    ours:     {string.Concat(pair.Ours.Skip(start).Take(160))}\n" +
            $"    Chromium: {string.Concat(pair.Theirs.Skip(start).Take(160))}");
    }
}
