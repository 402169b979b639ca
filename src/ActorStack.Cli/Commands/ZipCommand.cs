using System.CommandLine;
using System.Security.Cryptography;
using ActorStack.Archives.Zip;
using ActorStack.Archives.Zip.Signing;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Web.Encodings;

namespace ActorStack.Cli.Commands;

/// <summary><c>zip</c> and those of its subcommands that only read.</summary>
internal static class ZipCommand
{
    private static readonly Argument<string> Archive =
        new("ARCHIVE") { Description = "A zip file. outer.zip!/inner.zip names one inside another." };

    private static readonly Argument<string?> Pattern = new("PATTERN")
    {
        Description = "Only the entries that match: * ? [a-z] [^az] (a|b), and a~b for a but not b.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Names =
        new("--names") { Description = "The encoding of names that are not UTF-8, such as shift_jis.", HelpName = "ENCODING" };
    private static readonly Option<string> Out =
        new("--out") { Description = "The folder to extract to.", HelpName = "DIR", DefaultValueFactory = _ => "." };
    private static readonly Option<bool> Overwrite = new("--overwrite") { Description = "Replace files that exist." };
    private static readonly Option<string> MaxSize =
        new("--max-size") { Description = "The most to unpack in all.", HelpName = "SIZE", DefaultValueFactory = _ => "16GiB" };
    private static readonly Option<string> Signer =
        new("--signer") { Description = "Require the certificate with this SHA-256 fingerprint.", HelpName = "HEX" };

    public static Command Create() => new("zip", "Read, check and write zip archives.")
    {
        Reading("list", "List entries: size, stored size, time and name.", "site.wacz 'archive/*'", List),
        Reading("extract", "Extract entries, never outside the folder.", "docs.zip --out docs", Extract, Out, Overwrite, MaxSize),
        Reading("test", "Check each entry's size and CRC.", "docs.zip", Test),
        Reading("verify", "Check that each entry of a JAR is signed and unchanged.", "app.jar", Verify, Signer),
        ZipWriteCommands.CreateAdd(),
        ZipWriteCommands.CreateRemove(),
    };

    private static StackCommand Reading(
        string name, string description, string example, Func<CommandContext, ZipReader, bool> run, params Option[] flags)
    {
        var command = new StackCommand(name, description, $"actorstack zip {name} {example}", context => RunAsync(context, run))
        {
            Archive, Pattern, Names,
        };
        Array.ForEach(flags, command.Add);
        return command;
    }

    private static Task<int> RunAsync(CommandContext context, Func<CommandContext, ZipReader, bool> run)
    {
        var label = context.Parsed.GetValue(Names);
        var encoding = label is null
            ? null
            : WebEncoding.ForLabel(label) ?? throw new UsageException($"'{label}' is not the name of an encoding.");
        var path = context.Parsed.GetRequiredValue(Archive);
        var parts = File.Exists(path) ? [path] : path.Split("!/");
        List<ZipReader> readers = [ZipReader.Open(parts[0], encoding)];
        try
        {
            Array.ForEach(parts[1..], inner => readers.Add(readers[^1].OpenInner(inner)));
            return Task.FromResult(run(context, readers[^1]) ? ExitCode.Done : ExitCode.Failed);
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    private static IReadOnlyList<ZipEntry> Matching(CommandContext context, ZipReader zip) => context.Parsed.GetValue(Pattern) switch
    {
        null => zip.Listed,
        var pattern =>
            zip.FindEntries(pattern) is { Count: > 0 } found
                ? found
                : throw new ZipException(ZipError.NotFound, $"No entry matches '{pattern}'."),
    };

    private static bool List(CommandContext context, ZipReader zip)
    {
        var entries = Matching(context, zip);
        foreach (var entry in entries)
        {
            CommandContext.Print(
                $"{entry.Size,12} {entry.CompressedSize,12}  {entry.Modified.LocalDateTime:yyyy-MM-dd HH:mm}  {entry.Name}");
        }

        var comment = zip.Comment.Length > 0 ? $". Comment: {zip.Comment}" : "";
        context.Say($"{entries.Count:N0} entries, {Quantity.FormatBytes(entries.Sum(entry => (double)entry.Size))}{comment}");
        return true;
    }

    private static bool Extract(CommandContext context, ZipReader zip)
    {
        var (parsed, count) = (context.Parsed, Matching(context, zip).Count);
        var maxBytes = Quantity.ParseBytes(parsed.GetRequiredValue(MaxSize)) is >= 0 and var size
            ? size
            : throw new UsageException("--max-size needs a size, such as 2GiB.");
        var options =
            new ZipExtractOptions { Pattern = parsed.GetValue(Pattern), Overwrite = parsed.GetValue(Overwrite), MaxBytes = (long)maxBytes };
        var links = zip.ExtractAll(parsed.GetRequiredValue(Out), options, context.Interrupted);
        foreach (var link in links)
        {
            CommandContext.Warn($"Left out the symbolic link {link.Name}");
        }

        context.Say($"Extracted {count - links.Count:N0} entries to {parsed.GetValue(Out)}");
        return true;
    }

    private static bool Test(CommandContext context, ZipReader zip)
    {
        var entries = Matching(context, zip);
        var damaged = entries.Count(entry => !Passes(context, () => zip.Test(entry)));
        context.Say(
            damaged == 0 ? $"All {entries.Count:N0} entries are intact." : $"{damaged:N0} of {entries.Count:N0} entries cannot be read.");
        return damaged == 0;
    }

    private static bool Verify(CommandContext context, ZipReader zip)
    {
        if (!zip.Signatures.IsSigned)
        {
            throw new ZipException(ZipError.NotFound, $"{zip.Name} is not signed.");
        }

        var required = context.Parsed.GetValue(Signer)?.Replace(":", "").ToLowerInvariant();
        var signers = new Dictionary<string, (string Subject, int Entries)>();
        var files = Matching(context, zip).Where(entry => !entry.IsDirectory && !JarSignatures.IsSignatureEntry(entry.Name)).ToList();
        var missing = context.Parsed.GetValue(Pattern) is null ? zip.Signatures.MissingEntries.ToList() : [];
        missing.ForEach(name => CommandContext.Warn($"{name}: it was signed, and is missing."));
        var faults = missing.Count + files.Count(file => !Passes(context, () => Check(file.Name)));
        foreach (var (fingerprint, (subject, entries)) in signers)
        {
            CommandContext.Print($"{entries:N0} of {files.Count:N0} files signed by {subject}, SHA-256 {fingerprint}");
        }

        var isVerified = faults == 0 && files.Count > 0;
        var advice = required is null ? " Anyone can make a certificate: compare the fingerprint, or pass --signer." : "";
        context.Say(isVerified ? "Verified." + advice : "Not verified.");
        return isVerified;

        void Check(string name)
        {
            var signature = zip.Signatures.Verify(name);
            var found = signature.Signers.ToLookup(signer => Convert.ToHexStringLower(signer.GetCertHash(HashAlgorithmName.SHA256)));
            foreach (var signer in found)
            {
                signers[signer.Key] = (signer.First().Subject, signers.GetValueOrDefault(signer.Key).Entries + 1);
            }

            if (found.Count == 0 || (required is not null && !found.Contains(required)))
            {
                var problem = signature.Problem ?? (found.Count == 0 ? "it is not signed" : "it has another signer");
                throw new ZipException(ZipError.Corrupt, $"{name}: {problem}.");
            }
        }
    }

    /// <summary>Runs one entry's check, and prints its failure so that the other entries are still checked.</summary>
    private static bool Passes(CommandContext context, Action check)
    {
        context.Interrupted.ThrowIfCancellationRequested();
        try
        {
            check();
            return true;
        }
        catch (ZipException e)
        {
            CommandContext.Warn(e.Message);
            return false;
        }
    }
}
