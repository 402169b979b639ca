namespace ActorStack.Rendering.Fonts;

/// <summary>A font's measures in CSS pixels. Ascent, descent and line gap are whole pixels, rounded as Chromium rounds them.</summary>
internal sealed record FontMetrics
{
    public float Ascent { get; init; }

    /// <summary>Positive below the baseline.</summary>
    public float Descent { get; init; }

    public float LineGap { get; init; }

    /// <summary>The used value of <c>line-height: normal</c>.</summary>
    public float NormalLineHeight => Ascent + Descent + LineGap;

    public float XHeight { get; init; }

    public float CapHeight { get; init; }

    /// <summary>The advance of "0", which is the <c>ch</c> unit.</summary>
    public float ZeroWidth { get; init; }

    public float SpaceWidth { get; init; }

    /// <summary>What the <c>size</c> and <c>cols</c> of text fields count in.</summary>
    public float AverageCharWidth { get; init; }

    public float MaxCharWidth { get; init; }
}
