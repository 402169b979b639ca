using ActorStack.Core.Configuration;
using Microsoft.Extensions.Configuration;

namespace ActorStack.Hosting;

/// <summary>
/// How a host sets ActorStack up. From weakest to strongest: the defaults, <see cref="ConfigFile"/>, the host's configuration below
/// <c>ActorStack</c>, the <c>ACTORSTACK_</c> variables, and <see cref="Settings"/>.
/// </summary>
public sealed class ActorStackOptions
{
    /// <summary>The section of the host's configuration that is read: <c>ActorStack:crawl:per-host</c> sets <c>crawl.per-host</c>.</summary>
    public const string SectionName = "ActorStack";

    /// <summary>A HOCON file of overrides.</summary>
    public string? ConfigFile { get; set; }

    /// <summary>Single settings by their key, such as <c>["crawl.delay"] = ["1 s"]</c>. A list has any number of values.</summary>
    public IDictionary<string, string[]> Settings { get; } = new Dictionary<string, string[]>();

    internal StackSettings Resolve(IConfiguration? configuration)
    {
        var settings = ConfigFile is null ? StackSettings.Default : StackSettings.Default.WithFile(ConfigFile);
        foreach (var (section, values) in configuration is null ? [] : Leaves(configuration.GetSection(SectionName)))
        {
            settings = settings.With(section.Path[(SectionName.Length + 1)..].Replace(':', '.').ToLowerInvariant(), values, section.Path);
        }

        return Settings.Aggregate(settings.WithEnvironment(), (current, setting) => current.With(setting.Key, setting.Value, nameof(ActorStackOptions)));
    }

    // Configuration spells a list as children that are numbered.
    private static IEnumerable<(IConfigurationSection Section, string[] Values)> Leaves(IConfigurationSection parent) => parent.GetChildren().SelectMany(
        section => section.GetChildren().ToList() switch
        {
            [] => [(section, section.Value is null ? [] : [section.Value])],
            [{ Key: "0" }, ..] items => [(section, [.. items.Select(item => item.Value ?? "")])],
            _ => Leaves(section),
        });
}
