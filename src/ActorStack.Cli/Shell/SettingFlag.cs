using System.CommandLine;
using ActorStack.Core.Configuration;

namespace ActorStack.Cli.Shell;

/// <summary>A flag that overrides a setting. The setting's own check judges the value, and its error names the flag.</summary>
internal interface ISettingFlag
{
    StackSettings Apply(StackSettings settings, ParseResult parsed);
}

/// <summary>Makes flags that override settings. Adding one to a command is all that it takes.</summary>
internal static class SettingFlag
{
    public static Option Value(string name, string valueName, string key, string description) =>
        new Flag<string>(name, (settings, value) => settings.With(key, value, name)) { HelpName = valueName, Description = description };

    /// <summary>A flag that can be repeated to fill a list.</summary>
    public static Option List(string name, string valueName, string key, string description) =>
        new Flag<string[]>(name, (settings, values) => settings.With(key, values, name)) { HelpName = valueName, Description = description };

    /// <summary>A list that may also be written with commas.</summary>
    public static Option CommaList(string name, string valueName, string key, string description) =>
        new Flag<string[]>(name, (settings, values) => settings.With(key, values.SelectMany(SplitAtCommas), name))
        {
            HelpName = valueName,
            Description = description,
        };

    /// <summary>A flag without a value, which sets <paramref name="key"/> to <paramref name="value"/>.</summary>
    public static Option Switch(string name, string key, string value, string description) =>
        new Flag<bool>(name, (settings, _) => settings.With(key, value, name)) { Arity = ArgumentArity.Zero, Description = description };

    private static string[] SplitAtCommas(string text) => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private sealed class Flag<T>(string name, Func<StackSettings, T, StackSettings> apply) : Option<T>(name), ISettingFlag
    {
        public StackSettings Apply(StackSettings settings, ParseResult parsed) =>
            parsed.GetResult(this) is { Implicit: false } && parsed.GetValue(this) is { } value ? apply(settings, value) : settings;
    }
}
