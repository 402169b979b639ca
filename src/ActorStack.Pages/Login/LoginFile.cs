using System.Text.RegularExpressions;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Input;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Login;

/// <summary>The steps of a login, as a file gives them, one a line. No message repeats what a line would type.</summary>
public sealed partial class LoginFile
{
    private const int MaxSteps = 100;

    private static readonly string[] Verbs = ["open", "type", "press", "click", "wait", "expect"];

    private LoginFile(List<LoginStep> steps) => Steps = steps;

    /// <summary>The first one opens a page.</summary>
    internal IReadOnlyList<LoginStep> Steps { get; }

    /// <summary>Reads a file, and fills in each <c>$NAME</c> or <c>${NAME}</c> of the text that it types.</summary>
    /// <param name="path">The file.</param>
    /// <param name="variables">Gives the value of a name, or null if it has none. By default it is the environment.</param>
    /// <exception cref="ActorStackException">The file cannot be read, a line is wrong, or a variable is not set.</exception>
    public static LoginFile Read(string path, Func<string, string?>? variables = null)
    {
        variables ??= Environment.GetEnvironmentVariable;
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
            ? new LoginFile(steps)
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

        if (verb == "wait" && TakeWord(rest) is var (next, condition) && next.Equals("for", StringComparison.OrdinalIgnoreCase))
        {
            rest = condition;
        }

        var (first, others) = rest.Length > 0 ? TakeWord(rest) : throw new FormatException($"\"{verb}\" needs something after it");
        return verb switch
        {
            "open" when WebUrl.FromTyped(Unquote(rest)) is { IsHttp: true } url => new(line, verb, url.Href),
            "open" => throw new FormatException("that is not an HTTP URL"),
            "type" when others.Length > 0 => new(line, verb, Selector(first), Fill(Unquote(others), variables)),
            "type" => throw new FormatException("\"type\" needs a selector and then a text"),
            "press" when Typist.ParseChord(rest) is not null => new(line, verb, rest),
            "press" => throw new FormatException("that is not a key such as Enter, Tab or Control+a"),
            "click" => new(line, verb, Selector(Unquote(rest))),
            _ => ParseCondition(line, verb == "wait" ? "wait for" : verb, rest),
        };
    }

    private static LoginStep ParseCondition(int line, string verb, string condition)
    {
        var (first, others) = TakeWord(condition);
        return (others.Length > 0 ? first.ToLowerInvariant() : "") switch
        {
            ("text" or "url") and var kind => new(line, $"{verb} {kind}", Unquote(others)),
            "no" => new(line, $"{verb} no", Selector(Unquote(others))),
            _ => new(line, verb, Selector(Unquote(condition))),
        };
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
