namespace ActorStack.Rendering.Fonts;

/// <summary>An <c>@font-face</c> rule. Ranges are inclusive.</summary>
internal sealed record FontFaceRule(string Family, IReadOnlyList<FontFaceSource> Sources)
{
    public (int Min, int Max) Weight { get; init; } = (400, 400);

    public (float Min, float Max) Stretch { get; init; } = (100, 100);

    public bool Italic { get; init; }

    /// <summary>The code points that the face may be used for; empty means all.</summary>
    public IReadOnlyList<(int First, int Last)> UnicodeRanges { get; init; } = [];
}

/// <summary>One entry of <c>src</c>: an absolute URL with its <c>format()</c> hint, or the name in <c>local()</c>.</summary>
internal readonly record struct FontFaceSource(string Location, string? Format = null, bool IsLocal = false);
