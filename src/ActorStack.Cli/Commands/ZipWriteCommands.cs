using System.CommandLine;
using ActorStack.Archives.Zip;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Jar;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

/// <summary><c>zip add</c> and <c>zip remove</c>. Unless told to keep going, a failure leaves the archive as it was.</summary>
internal static class ZipWriteCommands
{
    private static readonly Argument<string> Archive = new("ARCHIVE") { Description = "The zip file to change." };
    private static readonly Argument<string[]> Sources =
        new("SOURCE") { Description = "Files, folders with all that is in them, or http and https URLs." };
    private static readonly Argument<string[]> Names =
        new("PATTERN") { Description = "The entries, directories or patterns to remove.", Arity = ArgumentArity.OneOrMore };
    private static readonly Option<int> Level =
        new("--level") { Description = "0 stores, 1 is fastest, 9 is smallest.", DefaultValueFactory = _ => ZipChange.DefaultLevel };
    private static readonly Option<string> Comment = new("--comment") { Description = "Set the archive's comment.", HelpName = "TEXT" };
    private static readonly Option<int?> Align =
        new("--align") { Description = "Start stored files at a multiple of this power of two.", HelpName = "BYTES" };
    private static readonly Option<bool> Replace = new("--replace") { Description = "Replace entries of the same name." };
    private static readonly Option<bool> KeepGoing = new("--keep-going") { Description = "Report a source that fails, and add the rest." };

    public static Command CreateAdd()
    {
        const string Description = "Add files, folders and URLs to an archive, which is created if need be.";
        var command = new StackCommand("add", Description, "actorstack zip add docs.zip docs --level 9", AddAsync)
        {
            Archive, Sources, Level, Comment, Align, Replace, KeepGoing,
        };
        NetworkFlags.AddTo(command);
        return command;
    }

    public static Command CreateRemove() =>
        new StackCommand("remove", "Remove entries from an archive.", "actorstack zip remove docs.zip docs/old.html", RemoveAsync)
        {
            Archive, Names,
        };

    private static async Task<int> AddAsync(CommandContext context)
    {
        var parsed = context.Parsed;
        var (path, level, sources) = (parsed.GetRequiredValue(Archive), parsed.GetValue(Level), parsed.GetValue(Sources) ?? []);
        if (level is < 0 or > 9 || (sources.Length == 0 && parsed.GetValue(Comment) is null && parsed.GetValue(Align) is null))
        {
            throw new UsageException(sources.Length == 0 ? "Name something to add." : "--level must be from 0 to 9.");
        }

        if (parsed.GetValue(KeepGoing) && parsed.GetValue(Replace))
        {
            throw new UsageException("--keep-going cannot be used with --replace: an entry whose replacement fails would be lost.");
        }

        // Listed before the writer makes its own file, which may lie in one of the folders.
        var urls = sources.Select(source => WebUrl.TryParse(source)).OfType<WebUrl>().Where(url => url.IsHttp).ToList();
        var files = sources.Where(source => WebUrl.TryParse(source) is not { IsHttp: true }).SelectMany(Walk)
            .Where(file => file.Name.Length > 0 && Path.GetFullPath(file.Path) != Path.GetFullPath(path)).DistinctBy(file => file).ToList();

        await using var stack = urls.Count == 0 ? null : await NetworkFlags.StartStackAsync(context, urls);
        using var zip = ZipWriter.Open(path);
        zip.Comment = parsed.GetValue(Comment) ?? zip.Comment;
        if (parsed.GetValue(Align) is { } alignment)
        {
            zip.AlignStoredFiles(alignment);
        }

        Channel ChannelTo(WebUrl url) => stack!.NewChannel(new LoadRequest(url) { Info = LoadInfo.ForOperator() });
        var now = TimeProvider.System.GetUtcNow();
        var changes = files.Where(file => !(Directory.Exists(file.Path) && zip.HasEntry(file.Name + "/")))
            .Select(file => ZipChange.AddFile(file.Name, file.Path, level))
            .Concat(urls.Select(url => ZipChange.AddChannel(NameOf(url), ChannelTo(url), now, level)))
            .ToList();
        foreach (var change in changes)
        {
            if (parsed.GetValue(Replace) && zip.HasEntry(change.Name))
            {
                zip.Enqueue(ZipChange.Remove(change.Name));
            }

            zip.Enqueue(change);
        }

        var failures = 0;
        while (await zip.ProcessQueueAsync(cancellation: context.Interrupted) is { } failure)
        {
            context.Interrupted.ThrowIfCancellationRequested();
            CommandContext.Warn($"actorstack: {failure.Error.Message}");
            failures++;
            if (!parsed.GetValue(KeepGoing))
            {
                context.Say($"{path} was not changed.");
                return ExitCode.Failed;
            }
        }

        zip.Close();
        context.Say($"Added {Quantity.FormatCount(changes.Count - failures, "entry")} to {path}");
        return failures == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static async Task<int> RemoveAsync(CommandContext context)
    {
        using var zip = ZipWriter.Open(context.Parsed.GetRequiredValue(Archive), FileMode.Open);
        var names = Find(zip.Path, context.Parsed.GetRequiredValue(Names));
        foreach (var name in names)
        {
            await zip.ApplyAsync(ZipChange.Remove(name), context.Interrupted);
        }

        zip.Close();
        context.Say($"Removed {Quantity.FormatCount(names.Count, "entry")} from {zip.Path}");
        return ExitCode.Done;
    }

    private static List<string> Find(string archive, string[] patterns)
    {
        using var zip = ZipReader.Open(archive);
        var entries = patterns.SelectMany(pattern => ZipCommand.Matching(pattern, zip));
        return [.. entries.Where(entry => !entry.IsImplied).Select(entry => entry.Name).Distinct()];
    }

    private static string NameOf(WebUrl url) =>
        PercentEncoding.DecodeToString(url.Path.Split('/')[^1]) is { Length: > 0 } name ? name : "index.html";

    /// <summary>A source under the current folder keeps its relative path as its name; any other keeps only its last part.</summary>
    private static IEnumerable<(string Name, string Path)> Walk(string source)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(source));
        var relative = Path.GetRelativePath(".", full).Replace(Path.DirectorySeparatorChar, '/');
        var isOutside = Path.IsPathRooted(relative) || relative.Split('/')[0] == "..";
        return Walk(isOutside ? Path.GetFileName(full) : relative == "." ? "" : relative, full, isNamed: true);
    }

    // A link to a folder is followed only when it was named, so there can be no loop.
    private static IEnumerable<(string Name, string Path)> Walk(string name, string path, bool isNamed) =>
        Directory.Exists(path) && (isNamed || new DirectoryInfo(path).LinkTarget is null)
            ? Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal)
                .SelectMany(child => Walk($"{name}/{Path.GetFileName(child)}".TrimStart('/'), child, isNamed: false)).Prepend((name, path))
            : [(name, path)];
}
