using System.Text.RegularExpressions;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Exports.Markdown;

/// <summary>Keeps a page's text from being read as Markdown or HTML.</summary>
internal static partial class MarkdownSyntax
{
    public static string Escape(string text) => Special().Replace(text, @"\$0");

    /// <summary>Escapes what would make a line a heading, a quotation, a list item or a rule.</summary>
    public static string EscapeLineStart(string line) => LineStart().Replace(line, @"$1\$2$3");

    /// <summary>A run of backticks longer than any in the code.</summary>
    public static string Fence(string code, int shortest) =>
        new('`', Backticks().Matches(code).Select(run => run.Length + 1).Append(shortest).Max());

    public static string Destination(WebUrl url) => BreaksDestination().Replace(url.Href, match => $"%{(int)match.Value[0]:X2}");

    /// <summary>Puts a prefix before the first line and another before the rest.</summary>
    public static string Indent(string text, string first, string rest) =>
        string.Join('\n', text.Split('\n').Select((line, i) => i == 0 ? first + line : line.Length == 0 ? rest.TrimEnd() : rest + line));

    // An underscore inside a word, and an ampersand that starts no reference, mean nothing and stay readable.
    [GeneratedRegex(@"[\\`*\[\]<~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)")]
    private static partial Regex Special();

    [GeneratedRegex(@"^(?:(\d{1,9})([.)](?=\s|$))|([#>|=]|[+-](?![\p{L}\p{N}])))")]
    private static partial Regex LineStart();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();

    [GeneratedRegex(@"[ ()<>\\|`]")]
    private static partial Regex BreaksDestination();
}
