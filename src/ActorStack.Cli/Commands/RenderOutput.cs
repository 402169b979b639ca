using System.Text.Json;
using ActorStack.Cli.Shell;
using ActorStack.Pages;
using ActorStack.Pages.Pictures;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

/// <param name="Url">The page.</param>
/// <param name="Path">Its picture, or null if none is wanted.</param>
/// <param name="Line">Its line, if it comes from a list.</param>
internal sealed record RenderTarget(WebUrl Url, string? Path, int? Line);

/// <summary>Writes the files and the lines of painted pages. What is said of one page stays together.</summary>
internal sealed class RenderOutput(CommandContext context, RenderOptions options)
{
    private const int ShownFailedLoads = 3;

    private readonly Lock _console = new();

    /// <returns>Whether the page has a picture.</returns>
    public bool Write(RenderTarget page, RenderResult result)
    {
        var name = page.Line is null ? PageReport.Brief(page.Url) : $"line {page.Line}, {PageReport.Brief(page.Url)}";
        if (result.Failure is not null)
        {
            CommandContext.Warn($"actorstack: {name}: {result.Failure}");
            return false;
        }

        if (page.Path is not null)
        {
            WriteFiles(page.Path, result);
        }

        lock (_console)
        {
            Remarks(result).ForEach(remark => context.Say($"{name}: {remark}"));
            Print(page, result);
        }

        return true;
    }

    private void WriteFiles(string path, RenderResult result)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllBytes(path, result.Png.Span);
        if (!options.ListBoxes)
        {
            return;
        }

        using var file = File.Create(
            path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? path + ".json" : Path.ChangeExtension(path, ".json"));
        using var json = new Utf8JsonWriter(file);
        json.WriteStartArray();
        foreach (var box in result.Boxes)
        {
            json.WriteStartObject();
            json.WriteString("tag", box.Tag);
            ReadOnlySpan<(string, float)> numbers = [("x", box.X), ("y", box.Y), ("width", box.Width), ("height", box.Height)];
            foreach (var (key, value) in numbers)
            {
                json.WriteNumber(key, float.IsFinite(value) ? value : 0);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private List<string> Remarks(RenderResult result)
    {
        var shown = context.Verbose ? result.FailedLoads : [.. result.FailedLoads.Take(ShownFailedLoads)];
        List<string> remarks = result.Status >= 400 ? [$"The server answered with status {result.Status}."] : [];
        remarks.AddRange([.. result.Notes, .. result.Scripted?.Errors ?? [], .. shown.Select(load => $"Not loaded: {load}")]);
        if (shown.Count < result.FailedLoads.Count)
        {
            remarks.Add($"{result.FailedLoads.Count - shown.Count} more were not loaded; --verbose names them.");
        }

        if (context.Verbose)
        {
            remarks.AddRange(
                result.Violations.Select(violation => $"Its Content Security Policy forbids {violation.BlockedUrl} ({violation.Rule})."));
            remarks.AddRange(result.StyleSets.Select(title => $"It has the style sheet set \"{title}\"."));
        }

        return remarks;
    }

    private void Print(RenderTarget page, RenderResult result)
    {
        if (page.Line is not null && (options.DumpDisplayList || options.HitTest is not null || result.Scripted?.Fields is not null))
        {
            CommandContext.Print($"# {page.Line} {page.Url.WithoutCredentials()}");
        }

        if (result.Scripted?.Fields is { } fields)
        {
            CommandContext.Print(fields);
        }

        foreach (var line in result.DisplayList?.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            CommandContext.Print(line);
        }

        if (options.HitTest is not null)
        {
            CommandContext.Print(result.Hit ?? "none");
        }
    }
}
