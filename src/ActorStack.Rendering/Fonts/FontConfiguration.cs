using System.Xml;

namespace ActorStack.Rendering.Fonts;

/// <summary>
/// Where fonts are installed, and which the machine prefers for each generic name. Fontconfig's files are read if there are any.
/// </summary>
internal sealed class FontConfiguration
{
    private readonly Dictionary<string, List<string>> _preferred = new(StringComparer.OrdinalIgnoreCase);

    public List<string> Folders { get; } = [];

    public static FontConfiguration OfThisMachine()
    {
        var configuration = new FontConfiguration();
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        configuration.Folders.AddRange(
        [
            "/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts",
            Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts"),
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
        ]);
        const string Parts = "/etc/fonts/conf.d";
        string[] parts = Directory.Exists(Parts) ? Directory.GetFiles(Parts, "*.conf") : [];
        string[] files = [Path.Combine(home, ".config/fontconfig/fonts.conf"), "/etc/fonts/local.conf", "/etc/fonts/fonts.conf"];
        foreach (var file in files.Concat(parts.Order(StringComparer.Ordinal)).Where(File.Exists))
        {
            configuration.Read(file);
        }

        return configuration;
    }

    public IReadOnlyList<string> Preferred(string genericName) => _preferred.GetValueOrDefault(genericName) ?? [];

    /// <summary>Takes the <c>dir</c> and <c>alias/prefer</c> entries of one file. Like fontconfig, it goes on past a broken file.</summary>
    public void Read(string path)
    {
        try
        {
            using var reader = XmlReader.Create(path, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            var (open, alias) = (new List<string>(), "");
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element)
                {
                    open.RemoveRange(reader.Depth, open.Count - reader.Depth);
                    open.Add(reader.Name);
                }
                else if (reader.NodeType == XmlNodeType.Text)
                {
                    Take(open, reader.Value.Trim(), ref alias);
                }
            }
        }
        catch (Exception error) when (error is XmlException or IOException or UnauthorizedAccessException)
        {
            // What was read before the fault stands.
        }
    }

    private void Take(List<string> elements, string text, ref string alias)
    {
        switch (elements)
        {
            case [_, "dir"] when Path.IsPathRooted(text):
                Folders.Add(text);
                break;
            case [_, "alias", "family"]:
                alias = text;
                break;
            case [_, "alias", "prefer", "family"]:
                _preferred.TryAdd(alias, []);
                _preferred[alias].Add(text);
                break;
        }
    }
}
