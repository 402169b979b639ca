using ActorStack.Rendering.Css;
using ActorStack.Rendering.Style.Cascade;

namespace ActorStack.Rendering.Style.Defaults;

/// <summary>The embedded user-agent sheets, parsed and indexed once for the process.</summary>
internal static class UserAgentRules
{
    private static readonly Lazy<RuleIndex> Standard = new(() => Index("user-agent.css"));
    private static readonly Lazy<RuleIndex> Quirks = new(() => Index("user-agent.css", "quirks.css"));

    public static RuleIndex For(bool quirks) => (quirks ? Quirks : Standard).Value;

    private static RuleIndex Index(params string[] resources)
    {
        var index = new RuleIndex();
        foreach (var name in resources)
        {
            using var reader = new StreamReader(typeof(UserAgentRules).Assembly.GetManifestResourceStream(name)!);
            foreach (var rule in StyleSheet.Parse(reader.ReadToEnd(), "about:blank").Rules)
            {
                index.Add(rule, CascadeLevel.UserAgent);
            }
        }

        return index;
    }
}
