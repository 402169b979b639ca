using System.Text.RegularExpressions;
using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace ActorStack.Core.Configuration;

/// <summary>Turns HOCON text into flat, dotted keys.</summary>
internal static partial class HoconSettings
{
    public static Config Parse(string text, string source)
    {
        if (FindUnbalanced(text) is { } mark)
        {
            var line = text.AsSpan(0, mark.Index).Count('\n') + 1;
            throw new SettingsException($"{source} is not valid HOCON: the {mark.Value} on line {line} has no partner.");
        }

        try
        {
            return ConfigurationFactory.ParseString(text);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Akka's parser reports mistakes through half a dozen unrelated exception types.
            throw new SettingsException($"{source} is not valid HOCON: {e.Message}", e);
        }
    }

    public static IEnumerable<(string Key, Setting Setting)> Flatten(Config config, string source) =>
        config.IsEmpty ? [] : Flatten("", config.Root, source);

    private static IEnumerable<(string Key, Setting Setting)> Flatten(string key, HoconValue value, string source)
    {
        if (value.IsObject())
        {
            return value.GetObject().Items.SelectMany(
                child => Flatten(key.Length == 0 ? child.Key : $"{key}.{child.Key}", child.Value, source));
        }

        return value.Values.Any(part => part.IsArray())
            ? [(key, new Setting([.. value.GetArray().Select(item => item.GetString() ?? "")], IsList: true, source))]
            : [(key, new Setting([value.GetString() ?? ""], IsList: false, source))];
    }

    // Akka's parser takes these mistakes in silence, and drops or swallows the settings that follow them.
    private static Match? FindUnbalanced(string text)
    {
        var open = new Stack<Match>();
        foreach (Match token in Punctuation().Matches(text))
        {
            if (token.Value is "{" or "[")
            {
                open.Push(token);
            }
            else if (token.Value is "}" or "]" or "\"" && !(open.TryPop(out var opener) && opener.Value + token.Value is "{}" or "[]"))
            {
                return token;
            }
        }

        return open.FirstOrDefault();
    }

    [GeneratedRegex(""""(?s:""".*?""")|"(?:[^"\\\n]|\\.)*"|(?:#|//).*|[][{}"]"""")]
    private static partial Regex Punctuation();
}
