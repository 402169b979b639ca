using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Cluster.Secrets;

namespace ActorStack.Cli.Commands;

internal static class ClusterCommand
{
    private static readonly Option<string> Out = new("--out") { HelpName = "DIR", Required = true, Description = "Where the secrets go." };

    public static Command Create() => new("cluster", "Prepare a cluster.")
    {
        new StackCommand("init", "Make a cluster's private CA, node certificate and API token.", "actorstack cluster init --out secrets", Init)
        {
            Out,
        },
    };

    private static Task<int> Init(CommandContext context)
    {
        var folder = context.Parsed.GetRequiredValue(Out) is { Length: > 0 } named
            ? named
            : throw new UsageException("--out needs the name of a folder.");
        ClusterSecrets.Create(folder, TimeProvider.System.GetUtcNow());
        var token = Path.Combine(folder, SecretFile.TokenName);
        context.Say($"Give every node {folder} as --secrets. No node needs ca.key; the API's token is {token}");
        return Task.FromResult(ExitCode.Done);
    }
}
