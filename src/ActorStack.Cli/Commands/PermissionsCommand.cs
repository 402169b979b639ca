using System.CommandLine;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack permissions add|remove|list|test</c></summary>
internal static class PermissionsCommand
{
    private const string HostHelp = "A host name or an address. Of a URL, only the host counts.";
    private const double MostSeconds = 100 * 365 * 86400.0;

    private static readonly string TypeHelp = $"One of {string.Join(", ", PermissionTypes.All)}.";
    private static readonly Argument<string> Host = new("HOST") { Description = HostHelp };
    private static readonly Argument<string> Type = new("TYPE") { Description = TypeHelp };
    private static readonly Argument<string?> HostOrNone = new("HOST") { Description = HostHelp, Arity = ArgumentArity.ZeroOrOne };
    private static readonly Argument<string?> TypeOrNone = new("TYPE") { Description = TypeHelp, Arity = ArgumentArity.ZeroOrOne };
    private static readonly Argument<string> Action = new("ACTION") { Description = "allow or deny." };
    private static readonly Option<string> Job =
        new("--job") { HelpName = "NAME", Description = "The one crawl job that it is for, if not for all." };
    private static readonly Option<string> Expires =
        new("--expires") { HelpName = "WHEN", Description = "A time such as 30m or 7d, or a date in UTC." };
    private static readonly Option<bool> All = new("--all") { Description = "Remove every permission." };
    private static readonly Option<bool> Exact = new("--exact") { Description = "Do not look at parent domains." };

    public static Command Create() => new("permissions", "Allows or denies things by host, in a profile. A running crawl obeys at once.")
    {
        new StackCommand("add", "Adds a permission for a host and its subdomains.", Example("add ads.example crawl deny"), AddAsync)
        {
            Host, Type, Action, Expires, Job,
        },
        new StackCommand("remove", "Removes a permission.", Example("remove ads.example crawl"), RemoveAsync)
        {
            HostOrNone, TypeOrNone, Job, All,
        },
        new StackCommand("list", "Prints host, type, action, expiry and job, separated by tabs.", Example("list"), ListAsync),
        new StackCommand("test", "Prints allow, deny or unknown.", Example("test https://www.ads.example/ crawl"), TestAsync)
        {
            Host, Type, Exact, Job,
        },
    };

    private static string Example(string arguments) => $"actorstack permissions {arguments} --profile my-profile";

    private static async Task<int> AddAsync(CommandContext context)
    {
        var (host, type, job) = ReadKey(context, context.Parsed.GetValue(Host), context.Parsed.GetValue(Type));
        var word = context.Parsed.GetRequiredValue(Action);
        var action = Codes.Parse<PermissionAction>(word.ToLowerInvariant()) is { } known and not PermissionAction.Unknown
            ? known
            : throw new UsageException($"The action must be allow or deny, not \"{word}\".");
        await using var stack = await ProfileStack.CreateAsync(context);
        var end = ReadEnd(context.Parsed.GetValue(Expires), stack.Time.GetUtcNow());
        var permission = new Permission(host, type, action, end is null ? PermissionExpiry.Never : PermissionExpiry.Time, end, job.Job);
        await stack.Security.Permissions.AddAsync(permission);
        context.Say($"{Describe(permission)}.");
        if (!HostName.IsAddress(host) && !HostName.IsLocalhost(host) && !stack.Domains.TryGetBaseDomain(host, out _))
        {
            context.Say($"{host} is a public suffix, so this covers no host below it.");
        }

        return ExitCode.Done;
    }

    private static async Task<int> RemoveAsync(CommandContext context)
    {
        var (named, all) = (context.Parsed.GetValue(HostOrNone), context.Parsed.GetValue(All));
        if (all ? named is not null || context.Parsed.GetValue(Job) is not null : context.Parsed.GetValue(TypeOrNone) is null)
        {
            throw new UsageException("Give either HOST and TYPE, or --all alone.");
        }

        await using var stack = await ProfileStack.OpenAsync(context);
        if (all)
        {
            await stack.Security.Permissions.RemoveAllAsync();
            context.Say("Removed every permission.");
            return ExitCode.Done;
        }

        var (host, type, job) = ReadKey(context, named, context.Parsed.GetValue(TypeOrNone));
        context.Say(await stack.Security.Permissions.RemoveAsync(host, type, job)
            ? $"Removed the {type} permission of {host}."
            : throw new ActorStackException($"{host} has no {type} permission of its own. See actorstack permissions list."));
        return ExitCode.Done;
    }

    private static async Task<int> ListAsync(CommandContext context)
    {
        await using var stack = await ProfileStack.OpenAsync(context);
        var permissions = stack.Security.Permissions.All;
        foreach (var one in permissions)
        {
            string[] fields =
            [
                one.Host, one.Type, Codes.Of(one.Action), Moment(one.ExpiresAt) ?? Codes.Of(one.Expiry), one.Job is "" ? "*" : one.Job,
            ];
            Console.Out.WriteLine(string.Join('\t', fields.Select(TerminalText.Clean)));
        }

        if (permissions.Count == 0)
        {
            context.Say("This profile has no permissions.");
        }

        return ExitCode.Done;
    }

    private static async Task<int> TestAsync(CommandContext context)
    {
        var (host, type, job) = ReadKey(context, context.Parsed.GetValue(Host), context.Parsed.GetValue(Type));
        await using var stack = await ProfileStack.OpenAsync(context);
        var permission = stack.Security.Permissions.Find(host, type, job, context.Parsed.GetValue(Exact));
        CommandContext.Print(Codes.Of(permission?.Action ?? PermissionAction.Unknown));
        context.Say(permission is null ? $"No {type} permission covers {host}, so the usual rules hold." : $"{Describe(permission)}.");
        return ExitCode.Done;
    }

    private static (string Host, string Type, OriginAttributes Job) ReadKey(CommandContext context, string? host, string? type) => (
        HostName.ParseLoosely(host ?? "") ??
            throw new UsageException($"\"{host}\" is not a host. A domain covers its subdomains without a wildcard."),
        Array.Find(PermissionTypes.All, known => known.Equals(type, StringComparison.OrdinalIgnoreCase)) ??
            throw new UsageException($"\"{type}\" is not a type of permission. {TypeHelp}"),
        new OriginAttributes(context.Parsed.GetValue(Job) ?? ""));

    private static DateTimeOffset? ReadEnd(string? text, DateTimeOffset now) => text switch
    {
        null or "never" => null,
        "session" => throw new UsageException("A session is one run, so give that run --allow TYPE:HOST or --deny TYPE:HOST."),
        _ when Quantity.ParseSeconds(text) is > 0 and <= MostSeconds and var seconds => now.AddSeconds(seconds),
        [_, _, _, _, '-', ..] when DateTimeOffset.TryParse(text, null, DateTimeStyles.AssumeUniversal, out var end) =>
            end > now ? end : throw new UsageException($"--expires {text} is in the past."),
        _ => throw new UsageException($"--expires takes a time such as 30m or 7d, or a date such as 2030-01-31, not \"{text}\"."),
    };

    private static string Describe(Permission permission) =>
        $"The {permission.Type} permission of {permission.Host} is {(permission.Action == PermissionAction.Allow ? "allowed" : "denied")}" +
        (permission.Job is "" ? "" : $" for the job {permission.Job}") + (Moment(permission.ExpiresAt) is { } end ? $" until {end}" : "");

    private static string? Moment(DateTimeOffset? time) => time?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);
}
