using System.Collections.Concurrent;
using SkiaSharp;

namespace ActorStack.Rendering.Fonts;

/// <summary>The installed and the bundled fonts, found by the names that Chromium finds them by. Safe to share between threads.</summary>
internal sealed class FontCatalog
{
    // A font with the same advances may stand in for a named one. No other substitution is made: the page's next choice is better.
    private static readonly string[][] Interchangeable =
    [
        ["Arial", "Helvetica", "Liberation Sans", "Arimo"], ["Times New Roman", "Times", "Liberation Serif", "Tinos"],
        ["Courier New", "Courier", "Liberation Mono", "Cousine"], ["Calibri", "Carlito"], ["Cambria", "Caladea"],
    ];

    private static readonly Lazy<FontCatalog> Machine = new(() => new FontCatalog(FontConfiguration.OfThisMachine()));
    private static readonly Lazy<FontCatalog> Bundle = new(() => new FontCatalog(new FontConfiguration()));

    private readonly Dictionary<string, List<FontFace>> _families = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<(int CodePoint, string Region), FontFace?> _fallbacks = new();
    private readonly FontConfiguration _configuration;

    public FontCatalog(FontConfiguration configuration)
    {
        _configuration = configuration;
        var everything = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8, AttributesToSkip = 0 };
        var paths = configuration.Folders.Distinct().Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everything))
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc" or ".otc");
        Add(paths.Distinct().Order(StringComparer.Ordinal).SelectMany(path => FontFace.ReadAll(() => FontFile.Map(path))));

        var bundled = typeof(FontCatalog).Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".ttf", StringComparison.Ordinal));
        Add([.. bundled.SelectMany(name => FontFace.ReadAll(() => OpenBundled(name)))
            .Where(face => !_families.ContainsKey(face.Families[0]))]);
    }

    public static FontCatalog Installed => Machine.Value;

    /// <summary>Only the bundled fonts, which make a page look the same on every machine.</summary>
    public static FontCatalog Bundled => Bundle.Value;

    /// <summary>The family of text that names none.</summary>
    public IReadOnlyList<FontFace> Standard => FindNamed("Times New Roman")!;

    // Ties stay in file order, so that the first face of a collection goes before its regional forms.
    private string[] PlainestFirst => field ??=
    [
        .. _families.Keys.OrderBy(name => name.Contains("Sans", StringComparison.Ordinal) ? 0 : 1)
            .ThenBy(name => name.Contains("Mono", StringComparison.Ordinal) ? 1 : 0),
    ];

    public IReadOnlyList<FontFace>? Find(FontFamily family) => (family.Name.ToLowerInvariant(), family.IsGeneric) switch
    {
        ("serif", true) or ("-webkit-body", _) => Standard,
        ("sans-serif", true) => FindNamed("Arial"),
        ("cursive", true) => FindNamed("Comic Sans MS"),
        ("fantasy", true) => FindNamed("Impact"),
        ("math", true) => FindNamed("Latin Modern Math"),
        ("monospace", _) => FindPreferred("monospace", "Courier New"),
        ("sans" or "system-ui", _) => FindPreferred("sans-serif", "Arial"),
        ("serif", false) => FindPreferred("serif", "Times New Roman"),
        _ => FindNamed(family.Name),
    };

    public FontFace? FindLocal(string name) =>
        _families.Values.SelectMany(faces => faces)
            .FirstOrDefault(face => face.LocalNames.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>
    /// A face that has a character which the page's own fonts lack. The language picks among the forms of Han characters.
    /// </summary>
    public FontFace? FindFallback(int codePoint, string? language) =>
        _fallbacks.GetOrAdd((codePoint, HanRegion(language)), key =>
        {
            string[] first = key.Region == "" ? [] : [$"Noto Sans CJK {key.Region}", $"Source Han Sans {key.Region}"];
            string[] emoji = key.CodePoint is >= 0x1F000 and < 0x1FB00 ? ["Noto Color Emoji"] : [];

            return emoji.Concat(first).Concat(_configuration.Preferred("sans-serif")).Concat(PlainestFirst)
                .Select(_families.GetValueOrDefault)
                .OfType<List<FontFace>>().Select(faces => FontCandidate.Closest(faces, new FontStyle(0)).Face)
                .FirstOrDefault(face => face.Characters.Contains(key.CodePoint));
        });

    private static string HanRegion(string? language) => language?.ToLowerInvariant().Split('-', '_') switch
    {
        ["ja", ..] => "JP",
        ["ko", ..] => "KR",
        ["zh", "hk" or "mo", ..] => "HK",
        ["zh", "tw" or "hant", ..] => "TC",
        ["zh", ..] => "SC",
        _ => "",
    };

    /// <summary>A resource lies in the mapped assembly, so Skia can use it where it is.</summary>
    private static unsafe SKData OpenBundled(string name)
    {
        using var stream = (UnmanagedMemoryStream)typeof(FontCatalog).Assembly.GetManifestResourceStream(name)!;
        return SKData.Create((nint)stream.PositionPointer, (int)stream.Length);
    }

    private void Add(IEnumerable<FontFace> faces)
    {
        foreach (var face in faces)
        {
            foreach (var family in face.Families)
            {
                _families.TryAdd(family, []);
                _families[family].Add(face);
            }
        }
    }

    private List<FontFace>? FindNamed(string name) => _families.GetValueOrDefault(name) ?? Array
        .Find(Interchangeable, names => names.Contains(name, StringComparer.OrdinalIgnoreCase))
        ?.Select(_families.GetValueOrDefault).FirstOrDefault(faces => faces is not null);

    private List<FontFace>? FindPreferred(string genericName, string otherwise) =>
        _configuration.Preferred(genericName).Select(_families.GetValueOrDefault).FirstOrDefault(faces => faces is not null)
        ?? FindNamed(otherwise);
}
