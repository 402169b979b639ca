using System.Text.Json;
using ActorStack.Conformance.Tests.Web;
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.TestKit.Servers;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Conformance.Tests.Net;

public sealed class HttpCacheConformanceTests(ITestOutputHelper output)
{
    // docs/cache.md gives the reason for each.
    private static readonly string[] KnownFailures =
    [
        "cc-resp-immutable-fresh",
        "vary-normalise-lang-select",
        "partial-store-partial-reuse-partial",
        "partial-store-partial-reuse-partial-byterange",
        "partial-store-partial-reuse-partial-absent",
        "partial-store-partial-reuse-partial-suffix",
        "partial-store-partial-complete",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_required_and_optimal_cases_for_a_private_cache_pass_through_real_channels(bool onDisk)
    {
        var cases = WebPlatformData.Load("http-cache/cases.json").Cases().SelectMany(suite => suite.GetProperty("tests").Cases())
            .Where(test => !IsSet(test, "cdn_only") && !IsSet(test, "browser_skip") && test.Text("kind") != "check");
        using var profile = new TempFolder();
        var clock = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var settings = StackSettings.Default.With("net.allow-net", ["127.0.0.1"]).With("profile.folder", onDisk ? profile.Path : "");
        await using var origin = new FakeWeb();
        await using var stack = await NetworkStack.StartAsync(settings, new NetworkStackSetup { Time = clock, Environment = _ => null });

        var results = new List<(string Id, string Kind, string Fault)>();
        foreach (var test in cases)
        {
            results.Add((test.Text("id"), test.Text("kind") ?? "required", await new CacheCase(test, stack, origin, clock).RunAsync()));
        }

        var scores = results.GroupBy(result => result.Kind)
            .Select(kind => $"{kind.Key}: {kind.Count(result => result.Fault is null)} of {kind.Count()}");
        output.WriteLine(string.Join("; ", scores));
        Assert.Equal((137, 77), (results.Count(result => result.Kind == "required"), results.Count(result => result.Kind == "optimal")));
        var surprises = results.Where(result => (result.Fault is null) == KnownFailures.Contains(result.Id)).ToList();
        Assert.True(surprises.Count == 0, string.Join('\n', surprises));
    }

    private static bool IsSet(JsonElement test, string name) => test.TryGetProperty(name, out var value) && value.GetBoolean();
}
