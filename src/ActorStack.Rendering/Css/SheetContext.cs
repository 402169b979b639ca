using ActorStack.Web.Urls;

namespace ActorStack.Rendering.Css;

/// <summary>What values need to know about the sheet that they were written in.</summary>
internal sealed class SheetContext(string baseUrl, bool quirks)
{
    private readonly WebUrl? _base = WebUrl.TryParse(baseUrl);

    public static SheetContext None { get; } = new("about:blank", quirks: false);

    public bool Quirks { get; } = quirks;

    /// <summary>The absolute URL, or null for one that is empty or invalid.</summary>
    public string? Resolve(string reference) => reference.Length > 0 ? WebUrl.TryParse(reference, _base)?.Href : null;
}
