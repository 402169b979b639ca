using System.Text.Json.Serialization;

namespace ActorStack.Pages.Scripts;

/// <summary>What a page was when its scripts had settled.</summary>
public sealed record ScriptResult
{
    [JsonConstructor]
    internal ScriptResult()
    {
    }

    /// <summary>The document's address, which the history API may have changed.</summary>
    [JsonInclude]
    public string Url { get; internal init; } = "";

    /// <summary>The document's title.</summary>
    [JsonInclude]
    public string Title { get; internal init; } = "";

    /// <summary>The final DOM as markup, with shadow trees in place of their hosts' children and without scripts.</summary>
    [JsonInclude]
    public string Html { get; internal init; } = "";

    /// <summary>The text that the page shows, by the rules of <c>innerText</c>, shadow trees included.</summary>
    [JsonInclude]
    public string Text { get; internal init; } = "";

    /// <summary>The absolute URLs of its <c>a</c> and <c>area</c> elements, each once.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Links { get; internal init; } = [];

    /// <summary>Where its scripts navigated or opened windows, and the links of its frames and of its operator's script.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Navigations { get; internal init; } = [];

    /// <summary>A sentence for each uncaught exception, script that could not be loaded and limit that was reached.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Errors { get; internal init; } = [];

    /// <summary>A JSON object of what the operator's script extracted, or null if it extracted nothing.</summary>
    [JsonInclude]
    public string? Fields { get; internal init; }

    /// <summary>Which login step failed and why, or null.</summary>
    [JsonInclude]
    internal string? StepFailure { get; init; }

    /// <summary>What a login has left in storage.</summary>
    [JsonInclude]
    internal IReadOnlyList<StorageItem> Storage { get; init; } = [];
}
