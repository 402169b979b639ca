using System.Text.Json.Serialization;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Pictures;

/// <summary>The picture of a page, or why there is none.</summary>
public sealed record RenderResult
{
    [JsonConstructor]
    internal RenderResult()
    {
    }

    /// <summary>The PNG file. It is empty when there is a <see cref="Failure"/>.</summary>
    [JsonInclude]
    public ReadOnlyMemory<byte> Png { get; internal init; }

    /// <summary>Why there is no picture, or null.</summary>
    [JsonInclude]
    public RenderFailure? Failure { get; internal init; }

    /// <summary>The document's address after redirects, if it was loaded.</summary>
    [JsonInclude]
    public WebUrl? Url { get; internal init; }

    /// <summary>The document's HTTP status, or 0 if it was not loaded. An error page is painted like any other.</summary>
    [JsonInclude]
    public int Status { get; internal init; }

    /// <summary>A sentence for each limit or fault that left something out of the picture.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>A sentence for each style sheet, image, font or frame that could not be loaded, as it could not in a browser.</summary>
    [JsonInclude]
    public IReadOnlyList<string> FailedLoads { get; internal init; } = [];

    /// <summary>What the page's Content Security Policies did not allow.</summary>
    [JsonInclude]
    public IReadOnlyList<CspViolation> Violations { get; internal init; } = [];

    /// <summary>The page after its scripts, if <see cref="RenderOptions.Scripts"/> asked for them and it is HTML.</summary>
    [JsonInclude]
    public ScriptResult? Scripted { get; internal init; }

    /// <summary>The titles of the page's style sheet sets.</summary>
    [JsonInclude]
    public IReadOnlyList<string> StyleSets { get; internal init; } = [];

    /// <summary>One box for each element in document order, if <see cref="RenderOptions.ListBoxes"/> asked for them.</summary>
    [JsonInclude]
    public IReadOnlyList<ElementBox> Boxes { get; internal init; } = [];

    /// <summary>
    /// What was painted, one item a line from the bottom up, if <see cref="RenderOptions.DumpDisplayList"/> asked for it.
    /// </summary>
    [JsonInclude]
    public string? DisplayList { get; internal init; }

    /// <summary>
    /// The element at <see cref="RenderOptions.HitTest"/> with its ancestors, such as <c>html &gt; body &gt; p#intro.lead</c>.
    /// </summary>
    [JsonInclude]
    public string? Hit { get; internal init; }
}

/// <summary>An element's border box as <c>getBoundingClientRect</c> gives it: all zeros for an element without one.</summary>
/// <param name="Tag">The element's name in lower case.</param>
/// <param name="X">The left edge, in CSS pixels from that of the page.</param>
/// <param name="Y">The top edge.</param>
/// <param name="Width">The width.</param>
/// <param name="Height">The height.</param>
public readonly record struct ElementBox(string Tag, float X, float Y, float Width, float Height);
