using ActorStack.Core.Ownership;

namespace ActorStack.Rendering.Fonts;

/// <summary>The fonts of one document: its web fonts, and a reference to every font that its text has used.</summary>
internal sealed class FontSet(FontCache cache, FontCatalog? catalog = null) : IDisposable
{
    /// <summary>The largest size that browsers draw, in pixels.</summary>
    private const float MaxSize = 10_000;

    private readonly Dictionary<GroupKey, FontGroup> _groups = [];
    private readonly Dictionary<FontKey, Font?> _fonts = [];
    private readonly Dictionary<string, List<(FontFaceRule Rule, FontFace? Face)>> _webFonts = new(StringComparer.OrdinalIgnoreCase);

    public FontCatalog Catalog { get; } = catalog ?? FontCatalog.Installed;

    /// <summary>The document's language tag, which steers fallback.</summary>
    public string? Language { get; init; }

    public static FaceTraits TraitsOf(FontFaceRule rule) => new(rule.Weight, rule.Stretch, rule.Italic);

    public FontGroup GetGroup(IReadOnlyList<FontFamily> families, FontStyle style)
    {
        if (!_groups.TryGetValue(new GroupKey(families, style), out var group))
        {
            _groups[new GroupKey(families, style)] = group = new FontGroup(this, [.. Candidates(families, style)], style);
        }

        return group;
    }

    /// <summary>Adds a rule, in sheet order, with the face that it loaded if any. Groups made before this are not changed.</summary>
    public void AddWebFont(FontFaceRule rule, FontFace? face)
    {
        _webFonts.TryAdd(rule.Family, []);
        _webFonts[rule.Family].Add((rule, face));
        _groups.Clear();
    }

    /// <summary>The font that draws a style with a face, thickened or slanted where the face does not stand for that style.</summary>
    public Font? GetFont(FontCandidate candidate, FontStyle style)
    {
        // FreeType keeps sizes in 64ths of a pixel, and so do browsers' advances.
        var size = style.Size > 0 ? MathF.Floor(Math.Min(style.Size, MaxSize) * 64) / 64 : 0;
        var (own, declared) = (candidate.Face.Traits, candidate.Traits);
        var weight = Math.Max(own.Weight.Min, Math.Min(style.Weight, own.Weight.Max));
        var isBold = style.Weight >= 600 && declared.Weight.Max < 600 && weight < 600;
        var isSlanted = style.Italic && !declared.Italic && !own.Italic;
        return GetFont(new FontKey(candidate.Face, size, weight, isBold, isSlanted, style.Features, style.Settings));
    }

    public Font? GetFont(FontKey key)
    {
        if (!_fonts.TryGetValue(key, out var font))
        {
            _fonts[key] = font = cache.Acquire(key);
            Owners.Own(this, font, "font");
        }

        return font;
    }

    public void Dispose()
    {
        Owners.Release(this);
        foreach (var font in _fonts.Values.OfType<Font>())
        {
            cache.Release(font);
        }

        _fonts.Clear();
        _groups.Clear();
    }

    private IEnumerable<FontCandidate> Candidates(IReadOnlyList<FontFamily> families, FontStyle style)
    {
        foreach (var family in families)
        {
            if (!family.IsGeneric && _webFonts.TryGetValue(family.Name, out var rules))
            {
                // Among rules of equal style, the last one defined is asked first.
                foreach (var (rule, face) in FaceTraits.Closest(rules, entry => TraitsOf(entry.Rule), style).AsEnumerable().Reverse())
                {
                    if (face is not null)
                    {
                        yield return new FontCandidate(face, TraitsOf(rule), rule.UnicodeRanges);
                    }
                }
            }
            else if (Catalog.Find(family) is { } faces)
            {
                yield return FontCandidate.Closest(faces, style);
            }
        }

        yield return FontCandidate.Closest(Catalog.Standard, style);
    }

    private readonly record struct GroupKey(IReadOnlyList<FontFamily> Families, FontStyle Style)
    {
        public bool Equals(GroupKey other) =>
            Style == other.Style && (ReferenceEquals(Families, other.Families) || Families.SequenceEqual(other.Families));

        public override int GetHashCode() =>
            HashCode.Combine(Style.Size, Style.Weight, Style.Italic, Families.Count, Families.Count == 0 ? 0 : Families[0].Name.Length);
    }
}
