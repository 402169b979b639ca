using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>
/// Relative paths that resemble the URLs, are valid on Linux, macOS and Windows, and differ even where case does not count.
/// </summary>
internal sealed partial class PageFileNames
{
    // Sixty characters are at most 180 bytes, well within the 255 of a name.
    private const int MaxPartChars = 60, MaxFolderChars = 160;

    private readonly HashSet<ulong> _taken = [];

    public string Next(WebUrl url)
    {
        var parts = url.Path.Split('/').Select(part => PercentEncoding.DecodeToString(part)).ToList();
        var folder = Clean(url.Authority is "" ? url.Scheme : url.Authority);
        foreach (var part in parts.SkipLast(1).Where(part => part.Length > 0).TakeWhile(_ => folder.Length < MaxFolderChars))
        {
            folder += "/" + Clean(part);
        }

        var stem = PageExtension().Replace(parts[^1], "") is { Length: > 0 } name ? name : "index";
        var path = $"{folder}/{Clean(url.Query is null ? stem : $"{stem}_{PercentEncoding.DecodeToString(url.Query)}")}";

        // Cleaning never leaves a '~', so this cannot take another page's name.
        return _taken.Add(Hash(path.ToUpperInvariant())) ? path + ".md" : $"{path}~{Hash(url.Href):x16}.md";
    }

    private static ulong Hash(string text) => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));

    private static string Clean(string part) => Unsafe().Replace(part[..Math.Min(part.Length, MaxPartChars)], "_");

    [GeneratedRegex(@"\.(x?html?|php|aspx?|jsp)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PageExtension();

    // In turn: other characters; a start that hides a file or reads as an option; an end that Windows drops; a folder named like a page;
    // a device name.
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}._-]|^[.-]|\.\z|\.(?=md\z)|^(?=(con|prn|aux|nul|com.|lpt.)(\.|\z))", RegexOptions.IgnoreCase)]
    private static partial Regex Unsafe();
}
