using System.CommandLine;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Cluster.Api;
using ActorStack.Cluster.Client;
using ActorStack.Cluster.Secrets;
using ActorStack.Core.Text;
using ActorStack.Net;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack leaks</c>: asks a running server what it holds that it should not.</summary>
internal static class LeaksCommand
{
    private static readonly Option<string> Server = new("--server")
    {
        HelpName = "URL",
        Description = "A node that was started with --track-leaks.",
        DefaultValueFactory = _ => "http://127.0.0.1:8700",
    };

    private static readonly Option<string> TokenFile = new("--token-file")
    {
        Required = true,
        HelpName = "FILE",
        Description = "The file with the server's token.",
    };

    private static readonly Option<string> Format =
        new Option<string>("--format") { Description = "A report, or the whole graph for Graphviz." }.AcceptOnlyFromAmong("text", "dot");

    private static readonly Option<string> OlderThan = new("--older-than")
    {
        HelpName = "TIME",
        Description = "Also list what has been held unchanged for this long. Default: 10m.",
    };

    private static readonly Option<bool> Fail = new("--fail")
    {
        Arity = ArgumentArity.Zero,
        Description = "Exit with 1 if anything is listed.",
    };

    public static Command Create() =>
        new StackCommand("leaks", "Look for leaks in a running server.", "actorstack leaks --token-file server/token", RunAsync)
        {
            Server, TokenFile, Format, OlderThan, Fail, SecurityFlags.CaFile(),
        };

    private static async Task<int> RunAsync(CommandContext context)
    {
        var (parsed, server) = (context.Parsed, NetworkFlags.ParseUrl(context.Parsed.GetValue(Server)!));
        var seconds = parsed.GetValue(OlderThan) is not { } time ? LeakRoutes.DefaultSeconds
            : Quantity.ParseSeconds(time) is >= 0 and var given ? given
            : throw new UsageException($"--older-than takes a time such as 30s or 10m, not \"{time}\".");
        var token = SecretFile.ReadToken(parsed.GetValue(TokenFile)!);
        await using var stack = await NetworkStack.StartAsync(context.Settings);
        stack.Security.Guard.Open(server);
        var route = string.Create(
            CultureInfo.InvariantCulture, $"leaks?format={parsed.GetValue(Format) ?? "text"}&olderThan={seconds:0.###}");
        var findings = await new ServerClient(stack, server, token, context.Say)
            .CallAsync<LeakFindings>("GET", route, null, context.Interrupted);
        Array.ForEach(findings.Report.TrimEnd().Split(["\r\n", "\n"], StringSplitOptions.None), CommandContext.Print);
        return parsed.GetValue(Fail) && findings.Garbage + findings.Overdue > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
