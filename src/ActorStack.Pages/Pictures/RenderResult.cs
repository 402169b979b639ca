using ActorStack.Pages.Scripts;
using ActorStack.Security.Csp;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Pictures;

/// <summary>The picture of a page, or why there is none.</summary>
public sealed record RenderResult
{
    /// <summary>The PNG file. It is empty when there is a <see cref="Failure"/>.</summary>
    public ReadOnlyMemory<byte> Png { get; init; }

    /// <summary>Why there is no picture, or null.</summary>
    public RenderFailure? Failure { get; init; }

    /// <summary>The document's address after redirects, if it was loaded.</summary>
    public WebUrl? Url { get; init; }

    /// <summary>The document's HTTP status, or 0 if it was not loaded. An error page is painted like any other.</summary>
    public int Status { get; init; }

    /// <summary>A sentence for each limit or fault that left something out of the picture.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A sentence for each style sheet, image, font or frame that could not be loaded, as it could not in a browser.</summary>
    public IReadOnlyList<string> FailedLoads { get; init; } = [];

    /// <summary>What the page's Content Security Policies did not allow.</summary>
    public IReadOnlyList<CspViolation> Violations { get; init; } = [];

    /// <summary>The page after its scripts, if <see cref="RenderOptions.Scripts"/> asked for them and it is HTML.</summary>
    public ScriptResult? Scripted { get; init; }

    /// <summary>The titles of the page's style sheet sets.</summary>
    public IReadOnlyList<string> StyleSets { get; init; } = [];

    /// <summary>One box for each element in document order, if <see cref="RenderOptions.ListBoxes"/> asked for them.</summary>
    public IReadOnlyList<ElementBox> Boxes { get; init; } = [];

    /// <summary>
    /// What was painted, one item a line from the bottom up, if <see cref="RenderOptions.DumpDisplayList"/> asked for it.
    /// </summary>
    public string? DisplayList { get; init; }

    /// <summary>
    /// The element at <see cref="RenderOptions.HitTest"/> with its ancestors, such as <c>html &gt; body &gt; p#intro.lead</c>.
    /// </summary>
    public string? Hit { get; init; }
}

/// <summary>Why a page has no picture.</summary>
/// <param name="Code">
/// The code of the load's failure, or <c>not-a-page</c>, <c>paint-timed-out</c>, <c>too-deep</c>, <c>out-of-memory</c> or
/// <c>paint-failed</c>; with workers also <c>worker-hung</c>, <c>worker-out-of-memory</c>, <c>worker-crashed</c> or
/// <c>worker-killed</c>.
/// </param>
/// <param name="Reason">A sentence for people.</param>
public sealed record RenderFailure(string Code, string Reason)
{
    /// <summary>The exception behind <c>paint-failed</c>, unless it was thrown in a worker.</summary>
    public Exception? Cause { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Code}: {Reason}";
}

/// <summary>An element's border box as <c>getBoundingClientRect</c> gives it: all zeros for an element without one.</summary>
/// <param name="Tag">The element's name in lower case.</param>
/// <param name="X">The left edge, in CSS pixels from that of the page.</param>
/// <param name="Y">The top edge.</param>
/// <param name="Width">The width.</param>
/// <param name="Height">The height.</param>
public readonly record struct ElementBox(string Tag, float X, float Y, float Width, float Height);
