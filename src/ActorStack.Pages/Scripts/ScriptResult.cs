namespace ActorStack.Pages.Scripts;

/// <summary>What a page was when its scripts had settled.</summary>
public sealed record ScriptResult
{
    /// <summary>The document's address, which the history API may have changed.</summary>
    public string Url { get; init; } = "";

    /// <summary>The document's title.</summary>
    public string Title { get; init; } = "";

    /// <summary>The final DOM as markup, with shadow trees in place of their hosts' children and without scripts.</summary>
    public string Html { get; init; } = "";

    /// <summary>The text that the page shows, by the rules of <c>innerText</c>, shadow trees included.</summary>
    public string Text { get; init; } = "";

    /// <summary>The absolute URLs of its <c>a</c> and <c>area</c> elements, each once.</summary>
    public IReadOnlyList<string> Links { get; init; } = [];

    /// <summary>Where its scripts navigated or opened windows, and the links of its frames and of its operator's script.</summary>
    public IReadOnlyList<string> Navigations { get; init; } = [];

    /// <summary>A sentence for each uncaught exception, script that could not be loaded and limit that was reached.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>A JSON object of what the operator's script extracted, or null if it extracted nothing.</summary>
    public string? Fields { get; init; }

    /// <summary>Which login step failed and why, or null.</summary>
    public string? StepFailure { get; init; }
}
