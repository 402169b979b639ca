using System.Text.RegularExpressions;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Input;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Login;

/// <summary>Reads the steps of a login, one a line. No message repeats what a line would type.</summary>
public static partial class LoginFile
{
    private const int MaxSteps = 100;

    private static readonly string[] Verbs = ["open", "type", "press", "click", "wait", "expect"];

    /// <summary>Reads a file, and fills in each <c>$NAME</c> or <c>${NAME}</c> of the text that it types.</summary>
    /// <param name="path">The file.</param>
    /// <param name="variables">Gives the value of a name, such as <see cref="Environment.GetEnvironmentVariable(string)"/> does.</param>
    /// <exception cref="ActorStackException">The file cannot be read, a line is wrong, or a variable is not set.</exception>
    public static IReadOnlyList<LoginStep> Read(string path, Func<string, string?> variables)
    {
        List<LoginStep> steps = [];
        foreach (var (number, text) in TextFile.ReadLines(path).Where(line => line.Text.Trim() is not ("" or ['#', ..])))
        {
            try
            {
                steps.Add(steps.Count < MaxSteps
                    ? Parse(number, text.Trim(), variables)
                    : throw new FormatException($"a login may have {MaxSteps} steps"));
            }
            catch (FormatException error)
            {
                throw new ActorStackException($"{path}, line {number}: {error.Message}.");
            }
        }

        return steps is [{ Verb: "open" }, ..]
            ? steps
            : throw new ActorStackException($"{path} must begin with a step such as: open https://example.org/login");
    }

    private static LoginStep Parse(int line, string text, Func<string, string?> variables)
    {
        if (text.Contains('\uFFFD', StringComparison.Ordinal))
        {
            throw new FormatException("it is not UTF-8. Save the file as UTF-8");
        }

        var (word, rest) = TakeWord(text);
        var verb = word.ToLowerInvariant();
        if (!Verbs.Contains(verb))
        {
            throw new FormatException("a step begins with open, type, press, click, wait for or expect" +
                (Spelling.Nearest(verb, Verbs) is { } near ? $". Is \"{near}\" meant" : ""));
        }

        rest = verb == "wait" && TakeWord(rest) is var (next, condition) && next.Equals("for", StringComparison.OrdinalIgnoreCase)
            ? condition : rest;
        var (first, others) = rest.Length > 0 ? TakeWord(rest) : throw new FormatException($"\"{verb}\" needs something after it");
        return verb switch
        {
            "open" => new(line, verb, (WebUrl.FromTyped(Unquote(rest)) is { IsHttp: true } url
                ? url
                : throw new FormatException("that is not an HTTP URL")).Href),
            "type" when others.Length == 0 => throw new FormatException("\"type\" needs a selector and then a text"),
            "type" => new(line, verb, Selector(first), Fill(Unquote(others), variables)),
            "press" => new(line, verb, Typist.ParseChord(rest) is null
                ? throw new FormatException("that is not a key such as Enter, Tab or Control+a") : rest),
            "click" => new(line, verb, Selector(Unquote(rest))),
            _ when first.ToLowerInvariant() is "text" or "url" or "no" && others.Length > 0 => new(
                line, $"{Name(verb)} {first.ToLowerInvariant()}", first.Equals("no", StringComparison.OrdinalIgnoreCase)
                    ? Selector(Unquote(others)) : Unquote(others)),
            _ => new(line, Name(verb), Selector(Unquote(rest))),
        };

        static string Name(string verb) => verb == "wait" ? "wait for" : verb;
    }

    private static (string Word, string Others) TakeWord(string text) =>
        Word().Match(text) is var word ? (Unquote(word.Value), text[word.Length..].TrimStart()) : default;

    private static string Unquote(string text) => text is ['"', .., '"'] or ['\'', .., '\''] or ['“', .., '”'] ? text[1..^1] : text;

    private static string Selector(string text) =>
        Selectors.TryParse(text) is null ? throw new FormatException("the CSS selector is malformed") : text;

    private static string Fill(string text, Func<string, string?> variables) => Variable().Replace(text, match => match.Value == "$$"
        ? "$"
        : variables(match.Groups["name"].Value) is { Length: > 0 } value
            ? value
            : throw new FormatException($"the environment variable {match.Groups["name"].Value} is not set"));

    [GeneratedRegex("""^(?:"[^"]*"|'[^']*'|“[^”]*”|\[[^\]]*\]|\S)*""")]
    private static partial Regex Word();

    [GeneratedRegex(@"\$\$|\$\{(?<name>\w+)\}|\$(?<name>[A-Za-z_]\w*)")]
    private static partial Regex Variable();
}
