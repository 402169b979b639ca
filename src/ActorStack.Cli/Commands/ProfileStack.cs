using ActorStack.Cli.Shell;
using ActorStack.Net;

namespace ActorStack.Cli.Commands;

/// <summary>Starts a stack for a command that reads or changes a profile, and would be lost on one in memory.</summary>
internal static class ProfileStack
{
    /// <summary>For a command that stores something. It makes the profile if need be.</summary>
    public static Task<NetworkStack> CreateAsync(CommandContext context)
    {
        FolderOf(context);
        return NetworkStack.StartAsync(context.Settings);
    }

    /// <summary>For a command that only looks or removes. A profile that is not there may be mistyped: it is named, and not made.</summary>
    public static Task<NetworkStack> OpenAsync(CommandContext context)
    {
        var folder = FolderOf(context);
        if (Path.Exists(folder))
        {
            return NetworkStack.StartAsync(context.Settings);
        }

        CommandContext.Warn($"actorstack: There is no profile {folder} yet.");
        return NetworkStack.StartAsync(context.Settings.With("profile.folder", ""));
    }

    private static string FolderOf(CommandContext context) =>
        context.Settings.Section("profile").OptionalText("folder") ?? throw new UsageException(
            "Say which profile with --profile DIR, or set ACTORSTACK_PROFILE_FOLDER. Give a crawl or a fetch the same one.");
}
