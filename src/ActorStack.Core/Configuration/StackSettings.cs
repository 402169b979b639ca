using System.Collections;
using System.Collections.Immutable;
using ActorStack.Core.Text;
using Akka.Configuration;

namespace ActorStack.Core.Configuration;

/// <summary>
/// Every setting of ActorStack: the defaults of <c>reference.conf</c> with overrides on top. Instances are immutable, and a later
/// override wins. An unknown key is refused at once; a bad value is refused when the part that uses it starts.
/// </summary>
public sealed class StackSettings
{
    private const string Root = "actorstack.";
    private const string VariablePrefix = "ACTORSTACK_";

    private readonly ImmutableDictionary<string, Setting> _settings;

    private StackSettings(ImmutableDictionary<string, Setting> settings, Config akka) => (_settings, AkkaConfig) = (settings, akka);

    /// <summary>The defaults.</summary>
    public static StackSettings Default { get; } = ReadDefaults();

    /// <summary>What an actor system needs to host ActorStack: its dispatchers, and any <c>akka</c> section of the overrides.</summary>
    public Config AkkaConfig { get; }

    /// <summary>Applies a HOCON file.</summary>
    public StackSettings WithFile(string path) => WithHocon(TextFile.ReadAll(path), path);

    /// <summary>Applies HOCON text with an <c>actorstack</c> section, an <c>akka</c> section, or both.</summary>
    /// <param name="hocon">The text.</param>
    /// <param name="source">What error messages call it.</param>
    public StackSettings WithHocon(string hocon, string source = "the configuration")
    {
        var config = HoconSettings.Parse(hocon, source);
        var result = new StackSettings(_settings, config.IsEmpty ? AkkaConfig : config.WithFallback(AkkaConfig));
        foreach (var (key, setting) in HoconSettings.Flatten(config, source))
        {
            if (key.StartsWith(Root, StringComparison.Ordinal))
            {
                result = result.With(key[Root.Length..], setting);
            }
            else if (!key.StartsWith("akka.", StringComparison.Ordinal))
            {
                throw Unknown(key, source, _settings.Keys.Select(known => Root + known), Root + key);
            }
        }

        return result;
    }

    /// <summary>
    /// Applies variables such as <c>ACTORSTACK_CRAWL_PER_HOST</c>, which sets <c>crawl.per-host</c>. A list is written with commas.
    /// </summary>
    /// <param name="variables">The variables to read, or null for those of this process.</param>
    public StackSettings WithEnvironment(IDictionary? variables = null)
    {
        variables ??= Environment.GetEnvironmentVariables();
        var result = this;
        foreach (var name in variables.Keys.OfType<string>().Where(name => name.StartsWith(VariablePrefix, StringComparison.Ordinal)))
        {
            var value = variables[name]?.ToString() ?? "";
            if (_settings.Keys.FirstOrDefault(known => VariableName(known) == name) is { } key)
            {
                string[] values = _settings[key].IsList
                    ? value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    : [value];
                result = result.With(key, values, name);
            }
            else if (_settings.Keys.Any(known => name.StartsWith(VariableName(known.Split('.')[0]) + "_", StringComparison.Ordinal)))
            {
                // Only names inside a known section are ours to refuse: scripts keep things such as ACTORSTACK_HOME for themselves.
                throw Unknown(name, "the environment", _settings.Keys.Select(VariableName), name);
            }
        }

        return result;
    }

    /// <summary>Sets one value.</summary>
    /// <param name="key">The key below <c>actorstack</c>, such as <c>crawl.per-host</c>.</param>
    /// <param name="value">The value as HOCON would spell it, without quotes.</param>
    /// <param name="source">What error messages call the origin of the value.</param>
    public StackSettings With(string key, string value, string source = "code") => With(key, new Setting([value], IsList: false, source));

    /// <summary>Replaces a list.</summary>
    /// <param name="key">The key below <c>actorstack</c>, such as <c>crawl.exclude</c>.</param>
    /// <param name="values">The items.</param>
    /// <param name="source">What error messages call the origin of the values.</param>
    public StackSettings With(string key, IEnumerable<string> values, string source = "code")
    {
        string[] items = [.. values];
        return With(key, new Setting(items, IsList: items.Length != 1, source));
    }

    /// <summary>The settings that are not at their defaults.</summary>
    internal IEnumerable<KeyValuePair<string, Setting>> Overrides => _settings.Where(entry => !ReferenceEquals(entry.Value, Default._settings[entry.Key]));

    internal SettingsSection Section(string name) => new(_settings, name);

    private StackSettings With(string key, Setting setting)
    {
        if (!_settings.TryGetValue(key, out var current))
        {
            throw Unknown(Root + key, setting.Source, _settings.Keys.Select(known => Root + known), Root + key);
        }

        if (setting.IsList && !current.IsList)
        {
            throw new SettingsException($"{Root}{key} (from {setting.Source}) takes one value, not a list.");
        }

        return new StackSettings(_settings.SetItem(key, setting with { IsList = current.IsList }), AkkaConfig);
    }

    private static string VariableName(string key) => VariablePrefix + key.ToUpperInvariant().Replace('.', '_').Replace('-', '_');

    private static SettingsException Unknown(string name, string source, IEnumerable<string> known, string meant)
    {
        var nearest = Spelling.Nearest(name, known) ?? Spelling.Nearest(meant, known);
        return new SettingsException($"{name} (from {source}) is not a setting.{(nearest is null ? "" : $" Did you mean {nearest}?")}");
    }

    private static StackSettings ReadDefaults()
    {
        const string Name = "reference.conf";
        using var reader = new StreamReader(typeof(StackSettings).Assembly.GetManifestResourceStream(Name)!);
        var config = HoconSettings.Parse(reader.ReadToEnd(), Name);
        var settings = HoconSettings.Flatten(config, Name)
            .Where(entry => entry.Key.StartsWith(Root, StringComparison.Ordinal))
            .ToImmutableDictionary(entry => entry.Key[Root.Length..], entry => entry.Setting);
        return new StackSettings(settings, config);
    }
}
