using System.CommandLine;

namespace ActorStack.Cli.Shell;

/// <summary>The flags that every command takes.</summary>
internal static class CommonFlags
{
    public static readonly Option<string> Config = new("--config") { HelpName = "FILE.conf", Description = "Settings that override the defaults." };
    public static readonly Option<bool> Quiet = new("--quiet") { Arity = ArgumentArity.Zero, Description = "Print only data and errors." };
    public static readonly Option<bool> Verbose = new("--verbose") { Arity = ArgumentArity.Zero, Description = "Say more about each step." };

    public static void AddTo(RootCommand root)
    {
        Option[] flags =
        [
            Config,
            SettingFlag.Value("--profile", "DIR", "profile.folder", "Where permissions, certificates and the cache are kept."),
            SettingFlag.List("--only-host", "HOST", "net.only-hosts", "Load nothing from any other host. Repeatable."),
            Quiet,
            Verbose,
        ];
        foreach (var flag in flags)
        {
            flag.Recursive = true;
            root.Options.Add(flag);
        }
    }
}
