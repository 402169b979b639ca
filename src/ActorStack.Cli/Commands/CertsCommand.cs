using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Security.Certificates;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack certs import|list|remove|except</c></summary>
internal static class CertsCommand
{
    private static readonly string Kinds = string.Join(", ", Enum.GetValues<ImportKind>().Select(Codes.Of));
    private static readonly Argument<string[]> Files =
        new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "OneCRL JSON, certificates, or CRLite files." };
    private static readonly Argument<string[]> Ids = new("ID") { Description = "As certs list prints it." };
    private static readonly Argument<string> Site = new("HOST[:PORT]") { Description = "The server. The port is 443 unless it is given." };
    private static readonly Argument<string> Pin = new("CERTIFICATE") { Description = "Its SHA-256 fingerprint, or a file that holds it." };
    private static readonly Option<string> As =
        new("--as") { HelpName = "KIND", Description = $"What the files are, if not plain: {Kinds}." };
    private static readonly Option<string> Metadata =
        new("--metadata") { HelpName = "FILE.json", Description = "A cascade's issuers and coverage." };
    private static readonly Option<bool> All = new("--all") { Description = "Remove everything." };

    public static Command Create() => new("certs", "Keeps revocations, intermediates and exceptions in a profile, and checks certificates.")
    {
        new StackCommand("import", "Stores the files, all or none.", Example("import onecrl.json"), ImportAsync) { Files, As, Metadata },
        new StackCommand("list", "Prints the id, kind and description of what is stored, separated by tabs.", Example("list"), ListAsync),
        new StackCommand("remove", "Removes what is stored.", Example("remove 9f86d081884c7d65"), RemoveAsync) { Ids, All },
        new StackCommand("except", "Accepts one certificate from one server.", Example("except wiki.test:8443 wiki.pem"), ExceptAsync)
        {
            Site, Pin,
        },
        CertsCheckCommand.Create(),
    };

    private static string Example(string arguments) => $"actorstack certs {arguments} --profile my-profile";

    private static async Task<int> ImportAsync(CommandContext context)
    {
        var kind = context.Parsed.GetValue(As) is { } word
            ? Codes.Parse<ImportKind>(word.ToLowerInvariant()) ?? throw new UsageException($"--as must be one of {Kinds}, not \"{word}\".")
            : (ImportKind?)null;
        await using var stack = await ProfileStack.CreateAsync(context);
        var (metadata, now) = (context.Parsed.GetValue(Metadata), stack.Time.GetUtcNow());
        var imports = CertificateImport.ReadAll(context.Parsed.GetRequiredValue(Files), kind, metadata, now);
        await stack.Security.Certificates.ApplyAsync(imports.Select(import => import.Change));
        imports.ForEach(import => context.Say($"Imported {import.Path}: {import.Summary}."));
        return ExitCode.Done;
    }

    private static async Task<int> ListAsync(CommandContext context)
    {
        await using var stack = await ProfileStack.OpenAsync(context);
        var storage = stack.Security.Certificates;
        var items = CertificateInventory.Of(storage);
        items.ForEach(item => Console.Out.WriteLine($"{item.ShortId}\t{item.Kind}\t{TerminalText.Clean(item.Description)}"));
        if (items.Count == 0)
        {
            context.Say(Enum.GetValues<CertificateDataKind>().Any(storage.HasPriorData)
                ? "All that was stored in this profile has been removed."
                : "Nothing has been imported into this profile yet.");
        }

        return ExitCode.Done;
    }

    private static async Task<int> RemoveAsync(CommandContext context)
    {
        var (ids, all) = (context.Parsed.GetValue(Ids) ?? [], context.Parsed.GetValue(All));
        if (all == ids.Length > 0)
        {
            throw new UsageException("Give either ids from certs list, or --all.");
        }

        await using var stack = await ProfileStack.OpenAsync(context);
        var items = CertificateInventory.Of(stack.Security.Certificates);
        var chosen = all ? items : [.. ids.Select(id => items.FindAll(item => item.IsNamedBy(id)) switch
        {
            [var item] => item,
            [] => throw new ActorStackException($"Nothing has the id {id}, so nothing was removed. See actorstack certs list."),
            _ => throw new ActorStackException($"Several ids begin with {id}, so nothing was removed."),
        })];
        await stack.Security.Certificates.ApplyAsync(chosen.Select(item => item.Removal));
        context.Say(chosen is [var only] ? $"Removed the {only.Kind} {only.ShortId}." : $"Removed {chosen.Count} entries.");
        return ExitCode.Done;
    }

    private static async Task<int> ExceptAsync(CommandContext context)
    {
        var url = CertsCheckCommand.ReadServer(context.Parsed.GetRequiredValue(Site));
        var pin = context.Parsed.GetRequiredValue(Pin);
        var fingerprint = CertificateFacts.ParseFingerprint(pin) ?? (File.Exists(pin)
            ? CertificateFile.Inspect(CertificateFile.Read(pin)[0], CertificateFacts.Fingerprint)
            : throw new UsageException(
                $"\"{pin}\" is neither a SHA-256 fingerprint nor a file. certs check prints a server's fingerprint."));
        await using var stack = await ProfileStack.CreateAsync(context);
        await stack.Security.Certificates.SetHostExceptionAsync(url.Host, url.EffectivePort, fingerprint);
        context.Say($"{url.Host}:{url.EffectivePort} may use the certificate {fingerprint}.");
        return ExitCode.Done;
    }
}
