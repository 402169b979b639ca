using System.CommandLine;
using ActorStack.Archives.Zip;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Web.Encodings;

namespace ActorStack.Cli.Commands;

/// <summary><c>zip</c> and those of its subcommands that only read.</summary>
internal static class ZipCommand
{
    private static readonly Argument<string> Archive =
        new("ARCHIVE") { Description = "A zip file. outer.zip!/inner.zip names one inside another." };

    public static readonly Argument<string?> Pattern = new("PATTERN")
    {
        Description = "Only this entry or directory, or what matches: * ? [a-z] [^az] (a|b), and a~b for a but not b.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Names =
        new("--names") { Description = "The encoding of names that are not UTF-8, such as shift_jis.", HelpName = "ENCODING" };
    private static readonly Option<string> Out =
        new("--out") { Description = "The folder to extract to.", HelpName = "DIR", DefaultValueFactory = _ => "." };
    private static readonly Option<bool> Overwrite = new("--overwrite") { Description = "Replace files that exist." };
    private static readonly Option<string> MaxSize =
        new("--max-size") { Description = "The most to unpack in all.", HelpName = "SIZE", DefaultValueFactory = _ => "16GiB" };

    public static Command Create() => new("zip", "Read, check and write zip archives.")
    {
        Reading("list", "List entries: size, stored size, time and name.", "site.wacz 'archive/*'", List),
        Reading("extract", "Extract entries, never outside the folder.", "docs.zip --out docs", Extract, Out, Overwrite, MaxSize),
        Reading("test", "Check each entry's size and CRC.", "docs.zip", Test),
        ZipVerifyCommand.Create(),
        ZipWriteCommands.CreateAdd(),
        ZipWriteCommands.CreateRemove(),
    };

    public static StackCommand Reading(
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

    public static IReadOnlyList<ZipEntry> Matching(CommandContext context, ZipReader zip) =>
        context.Parsed.GetValue(Pattern) is { } typed ? Matching(typed, zip) : zip.Listed;

    public static IReadOnlyList<ZipEntry> Matching(string typed, ZipReader zip) =>
        zip.FindEntries(PatternFor(typed, zip)) is { Count: > 0 } found
            ? found
            : throw new ZipException(ZipError.NotFound, $"No entry matches '{typed}'.");

    /// <summary>The name of an entry stands for itself whatever signs it has, and that of a directory for all that is in it.</summary>
    private static string? PatternFor(string? typed, ZipReader zip) =>
        typed is not null && (zip.GetEntry(typed) ?? zip.GetEntry(typed + "/")) is { } named
            ? string.Concat(named.Name.Select(c => $"\\{c}")) + (named.IsDirectory ? "*" : "")
            : typed;

    private static bool List(CommandContext context, ZipReader zip)
    {
        var entries = Matching(context, zip);
        foreach (var entry in entries)
        {
            CommandContext.Print(
                $"{entry.Size,12} {entry.CompressedSize,12}  {entry.Modified.LocalDateTime:yyyy-MM-dd HH:mm}  {entry.Name}");
        }

        var comment = zip.Comment.Length > 0 ? $". Comment: {zip.Comment}" : "";
        var size = Quantity.FormatBytes(entries.Sum(entry => (double)entry.Size));
        context.Say($"{Quantity.FormatCount(entries.Count, "entry")}, {size}{comment}");
        return true;
    }

    private static bool Extract(CommandContext context, ZipReader zip)
    {
        var (parsed, count) = (context.Parsed, Matching(context, zip).Count);
        var maxBytes = Quantity.ParseBytes(parsed.GetRequiredValue(MaxSize)) is >= 0 and var size
            ? size
            : throw new UsageException("--max-size needs a size, such as 2GiB.");
        var options = new ZipExtractOptions
        {
            Pattern = PatternFor(parsed.GetValue(Pattern), zip),
            Overwrite = parsed.GetValue(Overwrite),
            MaxBytes = (long)maxBytes,
        };
        var links = zip.ExtractAll(parsed.GetRequiredValue(Out), options, context.Interrupted);
        foreach (var link in links)
        {
            CommandContext.Warn($"Left out the symbolic link {link.Name}");
        }

        context.Say($"Extracted {Quantity.FormatCount(count - links.Count, "entry")} to {parsed.GetValue(Out)}");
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

    /// <summary>Runs one entry's check, and prints its failure so that the other entries are still checked.</summary>
    public static bool Passes(CommandContext context, Action check)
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
