using ActorStack.Pages.Documents;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;
using AngleSharp.Dom;

namespace ActorStack.Pages.Loading;

/// <summary>Loads the web fonts that a document needs: the faces that its styles select, for the characters that it has.</summary>
internal sealed class FontLoader(Page page, PageDocument document)
{
    private int[]? _characters;

    /// <summary>Every rule, in order. It has no face if that is not needed or could not be loaded.</summary>
    public async Task<List<(FontFaceRule Rule, FontFace? Face)>> LoadAsync(StyledDocument styles, FontCatalog catalog)
    {
        if (styles.FontFaces.Count == 0)
        {
            return [];
        }

        var needed = await page.RunAsync((_, _) => FindNeeded(styles));
        return [.. await Task.WhenAll(
            styles.FontFaces.Select(async rule => (rule, needed.Contains(rule) ? await LoadAsync(rule, catalog) : null)))];
    }

    private HashSet<FontFaceRule> FindNeeded(StyledDocument styles)
    {
        var families = styles.FontFaces.ToLookup(rule => rule.Family, StringComparer.OrdinalIgnoreCase);
        var uses = styles.Styles.SelectMany(style => style.FontFamilies, (style, family) => (family, Font: style.Font with { Size = 0 }));
        var selected = uses.Where(use => !use.family.IsGeneric).Distinct()
            .SelectMany(use => FaceTraits.Closest(families[use.family.Name], FontSet.TraitsOf, use.Font));
        return [.. selected.Distinct().Where(HasCharactersFor)];
    }

    /// <summary>Icons come from generated content and not from the text, so a range of private use always counts.</summary>
    private bool HasCharactersFor(FontFaceRule rule)
    {
        if (rule.UnicodeRanges.Count == 0 || rule.UnicodeRanges.Any(range => range.First is >= 0xE000 and <= 0xF8FF))
        {
            return true;
        }

        _characters ??= [.. $" {document.Dom.DocumentElement.Text()}".EnumerateRunes().Select(rune => rune.Value).Distinct()];
        return Array.Exists(_characters, character => FontCandidate.IsInRanges(rule.UnicodeRanges, character));
    }

    private async Task<FontFace?> LoadAsync(FontFaceRule rule, FontCatalog catalog)
    {
        foreach (var source in rule.Sources.Where(source => source.Format?.ToLowerInvariant() is not ("embedded-opentype" or "svg")))
        {
            if ((source.IsLocal ? catalog.FindLocal(source.Location) : await LoadAsync(WebUrl.TryParse(source.Location))) is { } face)
            {
                return face;
            }
        }

        return null;
    }

    private async Task<FontFace?> LoadAsync(WebUrl? url)
    {
        if (url is null || url.Path.EndsWith(".eot", StringComparison.OrdinalIgnoreCase)
            || await page.LoadAsync(url, LoadInfo.ForSubresource(document.Context, ContentPolicyType.Font)) is not { } response)
        {
            return null;
        }

        var maxBytes = page.Options.MaxFontBytes;
        try
        {
            return await page.Parsed.GetAsync(page, response, maxBytes, () => WebFont.Read(response.Body, maxBytes));
        }
        catch (InvalidDataException error)
        {
            page.Report.Note($"The font {PageReport.Brief(url)} is left out: {error.Message}.");
            return null;
        }
    }
}
