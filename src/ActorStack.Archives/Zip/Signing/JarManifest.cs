using System.Text;

namespace ActorStack.Archives.Zip.Signing;

/// <summary>A JAR manifest, or a signature file, which has the same syntax. Attribute names ignore case.</summary>
public sealed class JarManifest
{
    internal const string EntryName = "META-INF/MANIFEST.MF";
    internal const int MaxBytes = 64 << 20;

    private readonly Dictionary<string, ManifestSection> _sections = [];

    internal JarManifest(byte[] bytes)
    {
        Bytes = bytes;
        ReadOnlyMemory<byte> rest = bytes;
        Main = ManifestSection.Take(ref rest);
        while (!rest.IsEmpty)
        {
            var section = ManifestSection.Take(ref rest);
            HasRepeatedNames |= section.Attributes.TryGetValue("Name", out var name) && !_sections.TryAdd(name, section);
        }
    }

    /// <summary>The attributes of the archive as a whole.</summary>
    public IReadOnlyDictionary<string, string> MainAttributes => Main.Attributes;

    /// <summary>The entries that have a section.</summary>
    public IReadOnlyCollection<string> EntryNames => _sections.Keys;

    internal byte[] Bytes { get; }

    internal ManifestSection Main { get; }

    internal bool HasRepeatedNames { get; }

    /// <summary>The attributes of one entry, or null when it has no section.</summary>
    public IReadOnlyDictionary<string, string>? AttributesOf(string name) => SectionOf(name)?.Attributes;

    internal static JarManifest? Of(ZipReader zip) =>
        zip.Entries.FirstOrDefault(entry => Ascii.EqualsIgnoreCase(entry.Name, EntryName)) is { } found
            ? new(zip.ReadAll(found, MaxBytes))
            : null;

    internal ManifestSection? SectionOf(string name) => _sections.GetValueOrDefault(name);
}
