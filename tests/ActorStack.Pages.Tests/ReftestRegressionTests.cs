using ActorStack.Benchmarks.Rendering;

namespace ActorStack.Pages.Tests;

public sealed class ReftestRegressionTests
{
    /// <summary>The list is written by the benchmark's <c>reftests --write-baseline</c>.</summary>
    [Fact]
    public async Task Every_reference_test_that_has_passed_still_passes()
    {
        var folder = Require.SharedData("conformance/reftests");
        var passing = File.ReadLines(Path.Combine(Require.RepositoryRoot, "tests/ActorStack.Pages.Tests/passing-reftests.txt")).ToHashSet();
        var pairs = ReftestSuite.ReadManifest(folder).FindAll(pair => passing.Contains(pair.Test));
        Assert.NotEmpty(pairs);

        var outcomes = await ReftestSuite.RunAsync(folder, pairs, useSystemFonts: false);
        var failures = outcomes.Where(outcome => outcome.Problem is not null).Select(outcome => $"{outcome.Pair.Test}: {outcome.Problem}")
            .ToList();
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }
}
