using System.Text.Json;
using ActorStack.Core.Configuration;
using Microsoft.Extensions.Configuration;

namespace ActorStack.Hosting;

/// <summary>
/// How a host sets ActorStack up. From weakest to strongest: the defaults, <see cref="ConfigFile"/>, the host's configuration below
/// <c>ActorStack</c>, the <c>ACTORSTACK_</c> variables, and <see cref="Settings"/>. In the host's configuration, both
/// <c>ActorStack:Crawl:PerHost</c> and <c>ActorStack:crawl:per-host</c> set <c>crawl.per-host</c>.
/// </summary>
public sealed class ActorStackOptions
{
    private const string SectionName = "ActorStack";

    /// <summary>A HOCON file of overrides.</summary>
    public string? ConfigFile { get; set; }

    /// <summary>Single settings by their key, such as <c>["crawl.delay"] = ["1 s"]</c>. A list has any number of values.</summary>
    public IDictionary<string, string[]> Settings { get; } = new Dictionary<string, string[]>();

    internal StackSettings Resolve(IConfiguration? configuration)
    {
        var settings = ConfigFile is null ? StackSettings.Default : StackSettings.Default.WithFile(ConfigFile);
        foreach (var (section, values) in configuration is null ? [] : Leaves(configuration.GetSection(SectionName)))
        {
            var key = string.Join('.', section.Path.Split(':').Skip(1).Select(JsonNamingPolicy.KebabCaseLower.ConvertName));
            settings = settings.With(key, values, section.Path);

            // An empty JSON array arrives as empty text.
            if (values is [""] && settings.Overrides.Any(setting => setting.Key == key && setting.Value.IsList))
            {
                settings = settings.With(key, [], section.Path);
            }
        }

        return Settings.Aggregate(
            settings.WithEnvironment(), (current, setting) => current.With(setting.Key, setting.Value, nameof(ActorStackOptions)));
    }

    // Configuration spells a list as children that are numbered, and an empty section as null.
    private static IEnumerable<(IConfigurationSection Section, string[] Values)> Leaves(IConfigurationSection parent) =>
        parent.GetChildren().SelectMany(section => (section.GetChildren().ToList(), section.Value) switch
        {
            ([], null) => [],
            ([], var value) => [(section, [value])],
            ([{ Key: "0" }, ..] items, _) => [(section, [.. items.Select(item => item.Value ?? "")])],
            _ => Leaves(section),
        });
}
