using System.CommandLine;

namespace ActorStack.Benchmarks.Speed;

internal static class SpeedCommand
{
    private static readonly string[] Usual = ["jdk", "fetch", "render", "hosts", "scale", "cluster", "slow-peers"];

    private static readonly Argument<string[]> Work = new(
        "WORK")
    { Arity = ArgumentArity.ZeroOrMore, Description = "What to measure. By default all but soak." };
    private static readonly Option<string> Program = new("--actorstack") { Description = "A published actorstack. By default one is published first." };
    private static readonly Option<int> Rounds = new("--rounds") { DefaultValueFactory = _ => 5, Description = "Runs of each short comparison." };
    private static readonly Option<int> Pages = new("--pages") { DefaultValueFactory = _ => 1_000_000, Description = "The size of the larger generated web." };
    private static readonly Option<int> Minutes = new("--minutes") { DefaultValueFactory = _ => 30, Description = "The length of the soak." };
    private static readonly Option<string> Store = new("--store") { Description = "A postgres:// URL for the cluster. By default its nodes share SQLite." };

    public static Command Create()
    {
        var command = new Command(
            "speed", "Runs ActorStack and its peers in turn on the same work. Start it in the repository's root, on an idle Linux machine.")
        {
            Work.AcceptOnlyFromAmong([.. Usual, "soak"]), Program, Rounds, Pages, Minutes, Store,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var bench = new Bench(Path.GetFullPath(parsed.GetValue(Program) ?? await PublishAsync()), parsed.GetValue(Rounds));
        foreach (var work in parsed.GetValue(Work) is [_, ..] chosen ? chosen : Usual)
        {
            await (work switch
            {
                "jdk" => RealSites.CrawlAsync(bench),
                "fetch" => RealSites.FetchAsync(bench),
                "render" => RealSites.RenderAsync(bench, Path.GetFullPath("../shared/sites/pages.txt")),
                "slow-peers" => RealSites.SlowPeersAsync(bench),
                "hosts" => GeneratedSites.ManyHostsAsync(bench),
                "scale" => GeneratedSites.ScaleAsync(bench, parsed.GetValue(Pages)),
                "cluster" => ClusterScaling.RunAsync(bench, parsed.GetValue(Store)),
                _ => Soak.RunAsync(bench, TimeSpan.FromMinutes(parsed.GetValue(Minutes))),
            });
        }
    }

    private static async Task<string> PublishAsync()
    {
        const string Folder = "src/ActorStack.Cli/bin/published";
        using var publish = Bench.Start(
            ".", ["dotnet", "publish", "src/ActorStack.Cli", "-c", "Release", "-o", Folder, "-v", "quiet", "--disable-build-servers"]);
        await publish.WaitForExitAsync();
        return publish.ExitCode == 0 ? $"{Folder}/actorstack" : throw new InvalidOperationException("The command could not be published.");
    }
}
