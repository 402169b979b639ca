using System.CommandLine;
using ActorStack.Cli.Shell;

namespace ActorStack.Cli.Commands;

/// <summary>The flags of every command that loads something.</summary>
internal static class SecurityFlags
{
    public static Option AllowNet() =>
        SettingFlag.List("--allow-net", "CIDR", "net.allow-net", "A private range that may be reached. Repeatable.");

    public static Option CaFile() =>
        SettingFlag.List("--ca-file", "FILE", "security.ca-files", "More authorities to trust, in PEM or DER. Repeatable.");

    public static void AddTo(Command command)
    {
        Option[] flags =
        [
            AllowNet(),
            CaFile(),
            SettingFlag.List(
                "--block-list", "FILE", "security.block-lists", "Hosts to load nothing from: a hosts file, or a domain a line."),
            SettingFlag.List("--block-type", "TYPE", "security.block-types", "A type of load to refuse, such as image, media or font."),
            SettingFlag.List("--allow", "TYPE:HOST", "security.allow", "Grant a permission for this run only. See actorstack permissions."),
            SettingFlag.List("--deny", "TYPE:HOST", "security.deny", "Deny a permission for this run only."),
            SettingFlag.Switch("--https-only", "security.https-only", "on", "Move every http: load to https:."),
            SettingFlag.Switch(
                "--send-csp-reports", "security.send-csp-reports", "on", "Report CSP violations to the sites that ask for it."),
        ];
        Array.ForEach(flags, command.Options.Add);
    }
}
