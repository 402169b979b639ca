using ActorStack.Rendering.Css;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

/// <summary>A sheet as one document uses it, from a <c>style</c> or <c>link</c> element.</summary>
internal sealed class DocumentSheet(StyleSheet sheet)
{
    public StyleSheet Sheet { get; } = sheet;

    /// <summary>The <c>media</c> attribute.</summary>
    public string? Media { get; init; }

    public string? Title { get; init; }

    /// <summary>Linked with <c>rel="alternate stylesheet"</c>.</summary>
    public bool IsAlternate { get; init; }

    /// <summary>For a sheet of a shadow tree, the tree's host. The sheet then styles only that tree.</summary>
    public IElement? Host { get; init; }

    public bool Disabled { get; set; }
}

/// <summary>A document's sheets in order, and which titled set of them is in use.</summary>
internal sealed class StyleSheetSets
{
    private readonly List<DocumentSheet> _sheets = [];

    public IReadOnlyList<DocumentSheet> Sheets => _sheets;

    /// <summary>The sheets that <c>@import</c> rules name, by absolute URL. One that is missing is skipped.</summary>
    public Dictionary<string, StyleSheet> Imports { get; } = [];

    /// <summary>The author's choice: the last <c>Default-Style</c>, or else the first title on a sheet that is no alternate.</summary>
    public string PreferredSet { get; private set; } = "";

    /// <summary>What <see cref="SelectedSet"/> was last set to.</summary>
    public string? LastSet { get; private set; }

    /// <summary>The distinct titles, in document order.</summary>
    public IReadOnlyList<string> Names => [.. Titled.Select(sheet => sheet.Title!).Distinct()];

    /// <summary>
    /// The title that the enabled titled sheets share: empty if there are none, null if they differ. Setting null does nothing.
    /// </summary>
    public string? SelectedSet
    {
        get => Titled.Where(sheet => !sheet.Disabled).Select(sheet => sheet.Title).Distinct().ToList() switch
        {
            [] => "",
            [var only] => only,
            _ => null,
        };
        set
        {
            EnableSheetsForSet(value);
            LastSet = value ?? LastSet;
        }
    }

    private IEnumerable<DocumentSheet> Titled => _sheets.Where(sheet => !string.IsNullOrEmpty(sheet.Title));

    // https://drafts.csswg.org/cssom/#add-a-css-style-sheet
    public void Add(DocumentSheet sheet)
    {
        _sheets.Add(sheet);
        if (string.IsNullOrEmpty(sheet.Title))
        {
            sheet.Disabled |= sheet.IsAlternate;
            return;
        }

        if (!sheet.Disabled && !sheet.IsAlternate && PreferredSet.Length == 0)
        {
            SetPreferredSet(sheet.Title);
        }

        sheet.Disabled |= sheet.Title != (LastSet ?? PreferredSet);
    }

    /// <summary>Applies a <c>Default-Style</c> header or pragma. A set that was selected outright stays in use.</summary>
    public void SetPreferredSet(string name)
    {
        var changed = name != PreferredSet;
        PreferredSet = name;
        if (changed && LastSet is null)
        {
            EnableSheetsForSet(name);
        }
    }

    /// <summary>Enables the sheets with exactly this title and disables the other titled ones. Null does nothing.</summary>
    public void EnableSheetsForSet(string? name)
    {
        foreach (var sheet in name is null ? [] : Titled)
        {
            sheet.Disabled = sheet.Title != name;
        }
    }
}
