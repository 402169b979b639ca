using System.CommandLine;
using System.Text.RegularExpressions;
using ActorStack.Cli.Shell;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

/// <summary>Runs every command of the docs and of <c>--help</c> in a shell, with loopback servers in place of the example hosts.</summary>
public sealed partial class DocumentedCommandTests(ExampleWorld world) : IClassFixture<ExampleWorld>
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Path.Combine(Require.RepositoryRoot, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md").Where(page => CommandsOf(page).Count > 0),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public Task The_commands_of_a_page_run_in_order(string page) => RunAsync(CommandsOf(page));

    [Fact]
    public async Task Every_command_has_an_example_that_runs()
    {
        static IEnumerable<Command> Leaves(Command command) =>
            command.Subcommands.Count == 0 ? [command] : command.Subcommands.Where(child => !child.Hidden).SelectMany(Leaves);
        var examples = Leaves(Cli.Program.CreateRoot()).Select(command => Assert.IsType<StackCommand>(command).Example).ToList();

        Assert.EndsWith($"Example:\n  {examples[0]}\n", (await ActorStackProcess.RunAsync("crawl", "--help")).Expect(0).Output);
        await Parallel.ForEachAsync(
            examples,
            async (example, _) => await RunAsync(example.StartsWith("actorstack leaks", StringComparison.Ordinal)
                ? ["actorstack serve --data server --track-leaks", example] : [example]));
    }

    private static List<string> CommandsOf(string page) =>
    [
        .. CodeBlock().Matches(File.ReadAllText(Path.Combine(Require.RepositoryRoot, page)).Replace("\\\n", "", StringComparison.Ordinal))
            .SelectMany(block => CommandLine().Matches(block.Value)).Select(line => line.Groups["command"].Value),
    ];

    [GeneratedRegex("(?ms)^```.*?^```")]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"(?m)^(\$ )?(?<command>(\w+=\S+ )*(actorstack [a-z]|curl |tools/local-cluster ).*)$")]
    private static partial Regex CommandLine();

    private async Task RunAsync(List<string> commands)
    {
        using var folder = await world.CopyAsync();
        var (port, servers) = (FreePort.TakeRun(6), new List<ActorStackProcess>());
        try
        {
            foreach (var command in commands)
            {
                var process = world.Start(command, folder.Path, port);
                servers.Add(process);
                if (command.StartsWith("actorstack serve", StringComparison.Ordinal) || command.StartsWith("tools/", StringComparison.Ordinal))
                {
                    await Eventually.TrueAsync(() => process.HasExited || IsReady(port));
                    Assert.False(process.HasExited, process.HasExited ? $"{command}\n{(await process.FinishAsync()).Errors}" : "");
                }
                else
                {
                    var finished = await process.FinishAsync();
                    Assert.True(finished.ExitCode == 0, $"{command}\nExit code {finished.ExitCode}: {finished.Errors}");
                }
            }
        }
        finally
        {
            servers.ForEach(server => server.Kill());
            await Task.WhenAll(servers.Select(server => server.FinishAsync()));
            servers.ForEach(server => server.Dispose());
        }
    }

    private static bool IsReady(int port)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return Record.Exception(() => http.Send(new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}/ready")).EnsureSuccessStatusCode()) is null;
    }
}
