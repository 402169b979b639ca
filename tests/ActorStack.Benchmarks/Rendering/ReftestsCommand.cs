using System.CommandLine;

namespace ActorStack.Benchmarks.Rendering;

internal static class ReftestsCommand
{
    private static readonly Argument<DirectoryInfo> Suite = new Argument<DirectoryInfo>(
        "FOLDER")
    { Description = "The suite, with its manifest.tsv." }.AcceptExistingOnly();
    private static readonly Option<string> Area = new("--area") { Description = "Only areas whose name holds this text." };
    private static readonly Option<string[]> Name = new("--name") { Description = "Only tests whose path holds this text. Repeatable." };
    private static readonly Option<FileInfo> Failures =
        new("--failures") { Description = "A file that lists the failing tests from run to run." };
    private static readonly Option<bool> OnlyFailed = new("--only-failed") { Description = "Only the tests in the file of --failures." };
    private static readonly Option<DirectoryInfo> PictureFolder =
        new("--pictures") { Description = "Write test, reference and difference of each failure here." };
    private static readonly Option<FileInfo> Baseline =
        new("--write-baseline") { Description = "Use only the bundled fonts, and list what passes, for the CI test." };
    private static readonly Option<bool> Quiet = new("--quiet") { Description = "Print only the totals." };

    public static Command Create()
    {
        var command = new Command("reftests", "Runs CSS reference tests.")
        {
            Suite,
            Area,
            Name,
            Failures,
            OnlyFailed,
            PictureFolder,
            Baseline,
            Quiet,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed)
    {
        var (folder, names, failureFile) = (parsed.GetValue(Suite).FullName, parsed.GetValue(Name), parsed.GetValue(Failures));
        var failedBefore = failureFile is { Exists: true } ? File.ReadLines(failureFile.FullName).ToHashSet() : null;
        var pairs = ReftestSuite.ReadManifest(folder)
            .FindAll(pair => pair.Area.Contains(parsed.GetValue(Area) ?? "", StringComparison.Ordinal)
            && (names is null or [] || names.Any(pair.Test.Contains))
            && (!parsed.GetValue(OnlyFailed) || failedBefore?.Contains(pair.Test) != false));
        var outcomes = await ReftestSuite.RunAsync(folder, pairs, useSystemFonts: parsed.GetValue(Baseline) is null);
        var failed = Array.FindAll(outcomes, outcome => outcome.Problem is not null);
        foreach (var failure in failed)
        {
            var isNew = failedBefore?.Contains(failure.Pair.Test) == false;
            if (isNew || !parsed.GetValue(Quiet))
            {
                Console.WriteLine($"{(isNew ? "NEW " : "")}{failure.Pair.Test}: {failure.Problem}");
            }

            if (parsed.GetValue(PictureFolder) is { } pictures && !failure.Test.IsEmpty && !failure.Reference.IsEmpty)
            {
                var path = Path.Combine(pictures.FullName, Path.GetFileNameWithoutExtension(failure.Pair.Test) + ".png");
                Pictures.WriteComparison(path, failure.Test, failure.Reference, withDifference: true);
            }
        }

        if (failureFile is not null)
        {
            var notRun = (failedBefore ?? []).Except(pairs.Select(pair => pair.Test));
            await File.WriteAllLinesAsync(
                failureFile.FullName, notRun.Concat(failed.Select(failure => failure.Pair.Test)).Order(StringComparer.Ordinal));
        }

        if (parsed.GetValue(Baseline) is { } baseline)
        {
            await File.WriteAllLinesAsync(baseline.FullName, outcomes.Except(failed).Select(outcome => outcome.Pair.Test));
        }

        foreach (var (area, results) in outcomes.GroupBy(outcome => outcome.Pair.Area).Select(area => (area.Key, area.ToArray()))
            .Append(("all", outcomes)))
        {
            var passed = results.Count(outcome => outcome.Problem is null);
            Console.WriteLine($"{area,-28}{passed,5} of {results.Length,-5}{100.0 * passed / results.Length,6:0.0}%");
        }
    }
}
