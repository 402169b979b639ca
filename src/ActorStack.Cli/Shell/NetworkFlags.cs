using System.CommandLine;
using ActorStack.Cli.Commands;
using ActorStack.Net;
using ActorStack.Web.Urls;
using Akka.Actor;

namespace ActorStack.Cli.Shell;

/// <summary>The flags of every command that loads something, and the start of the stack that they describe.</summary>
internal static class NetworkFlags
{
    private static readonly Option<string[]> User = new("--user")
    {
        HelpName = "NAME:PASSWORD",
        Description = "Credentials for the origin of the URL given here, or \"ORIGIN NAME:PASSWORD\" for another. Repeatable.",
    };

    private static readonly Option<string[]> Header = new("--header")
    {
        HelpName = "NAME: VALUE",
        Description = "A header for the origin of the URL given here, or \"ORIGIN NAME: VALUE\" for another. Repeatable.",
    };

    public static void AddTo(Command command)
    {
        AddSettingsTo(command);
        command.Options.Add(User);
        command.Options.Add(Header);
    }

    /// <summary>Only the flags that are settings, for a command that does not start its stack here.</summary>
    public static void AddSettingsTo(Command command)
    {
        Option[] flags =
        [
            SettingFlag.List(
                "--proxy", "URL", "net.proxy.servers", "An http, https, socks4(a) or socks5(h) proxy. Repeat it for failover."),
            SettingFlag.Switch("--rotate-proxies", "net.proxy.rotate", "on", "Take the proxies in turn."),
            SettingFlag.Value("--pac", "URL", "net.proxy.pac", "A PAC file that chooses the proxies: a URL or a path."),
            SettingFlag.List("--cookies", "FILE", "net.cookies.files", "Cookies to start with: cookies.txt, or a browser's JSON export."),
            SettingFlag.Value("--user-agent", "TEXT", "net.user-agent", "The User-Agent to send."),
        ];
        Array.ForEach(flags, command.Options.Add);
        SecurityFlags.AddTo(command);
    }

    /// <summary>Reads a URL as it was typed: a bare host name gets a scheme.</summary>
    public static WebUrl ParseUrl(string typed) =>
        TypedUrl.Parse(typed, out var problem) ?? throw new UsageException($"\"{typed}\" is not a URL: {problem}");

    /// <summary>Prints a line of the story of a load.</summary>
    public static void Explain(string topic, string line) => CommandContext.Warn($"{topic,-11}{line}");

    /// <summary>
    /// Starts the stack. The URLs that the user typed may be private, and their origins get <c>--user</c> and <c>--header</c>.
    /// </summary>
    public static async Task<NetworkStack> StartStackAsync(CommandContext context, IEnumerable<WebUrl> typedUrls)
    {
        WebUrl[] typed = [.. typedUrls.Select(url => url.Innermost)];
        var (users, headers) = (Bind(context, User, typed), Bind(context, Header, typed));

        // The actor system is left to end with the process, which is quicker than its own shut-down. The stack closes what matters.
        var setup = new NetworkStackSetup { System = ActorSystem.Create("actorstack", context.Settings.AkkaConfig) };
        var stack = await NetworkStack.StartAsync(context.Settings, setup);
        try
        {
            Array.ForEach(typed, url => stack.Security.Guard.Open(url));
            users.ForEach(user => stack.OriginHeaders.AddUser(user.Origin, user.Name, user.Value));
            headers.ForEach(header => stack.OriginHeaders.Add(header.Origin, header.Name.Trim(), header.Value.Trim()));
            return stack;
        }
        catch
        {
            await stack.DisposeAsync();
            throw;
        }
    }

    // No message quotes a value, which may be a secret.
    private static List<(WebUrl Origin, string Name, string Value)> Bind(CommandContext context, Option<string[]> flag, WebUrl[] typed) =>
    [
        .. (context.Parsed.GetValue(flag) ?? []).SelectMany(text =>
        {
            var (origins, pair) = text.Split(' ', 2) is [var first, var rest] && first.Contains("://", StringComparison.Ordinal) &&
                WebUrl.TryParse(first) is { IsHttp: true } named
                ? ([named], rest)
                : (typed, text);
            if (pair.Split(':', 2) is not [var name, var value])
            {
                throw new UsageException($"{flag.Name} takes {flag.HelpName}, with a colon.");
            }

            return origins.Length > 0
                ? origins.Select(origin => (origin, name, value))
                : throw new UsageException(
                    $"With no URL on the command line, {flag.Name} must name its origin: \"https://example.org {flag.HelpName}\".");
        }),
    ];
}
