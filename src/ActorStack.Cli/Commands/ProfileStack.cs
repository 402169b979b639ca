using ActorStack.Cli.Shell;
using ActorStack.Net;

namespace ActorStack.Cli.Commands;

/// <summary>Starts a stack for a command that reads or changes a profile, and would be lost on one in memory.</summary>
internal static class ProfileStack
{
    public static Task<NetworkStack> StartAsync(CommandContext context) =>
        context.Settings.Section("profile").OptionalText("folder") is null
            ? throw new UsageException(
                "Say which profile with --profile DIR, or set ACTORSTACK_PROFILE_FOLDER. Give a crawl or a fetch the same one.")
            : NetworkStack.StartAsync(context.Settings);
}
