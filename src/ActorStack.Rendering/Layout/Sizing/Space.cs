namespace ActorStack.Rendering.Layout.Sizing;

/// <summary>What a parent offers a child. Fixed sizes are of the border box and override the child's own properties.</summary>
/// <param name="AvailableWidth">The room for the margin box.</param>
/// <param name="PercentWidth">What horizontal percentages refer to; null while that is being measured.</param>
/// <param name="PercentHeight">What vertical percentages refer to; null when it depends on the contents.</param>
internal readonly record struct Space(float AvailableWidth, float? PercentWidth, float? PercentHeight)
{
    public Space(float width, float? height)
        : this(width, width, height)
    {
    }

    /// <summary>An automatic width fills the room instead of fitting the contents.</summary>
    public bool Stretches { get; init; }

    public float? FixedWidth { get; init; }

    public float? FixedHeight { get; init; }

    /// <summary>The fixed height came from the contents, so their percentages may not refer to it.</summary>
    public bool HeightIsIndefinite { get; init; }

    /// <summary>The child is measured as if it set no height, minimum or maximum.</summary>
    public bool IgnoresHeight { get; init; }

    /// <summary>What percentages in margins and padding refer to, where that is not <see cref="PercentWidth"/>.</summary>
    public float? EdgeBasis { get; init; }

    /// <summary>For a subgrid: the tracks that it spans.</summary>
    public (Grids.InheritedTracks? Columns, Grids.InheritedTracks? Rows) Subgrid { get; init; }

    public static Space Measuring(float? percentHeight) => new(0, null, percentHeight);
}

/// <summary>A min-content and a max-content width.</summary>
internal readonly record struct MinMax(float Min, float Max)
{
    public MinMax(float both)
        : this(both, both)
    {
    }

    public static MinMax operator +(MinMax widths, float extra) => new(widths.Min + extra, widths.Max + extra);

    public MinMax Union(MinMax other) => new(Math.Max(Min, other.Min), Math.Max(Max, other.Max));

    public MinMax Clamp(float min, float max) => new(Units.Clamp(Min, min, max), Units.Clamp(Max, min, max));

    public float Fit(float available) => Units.Clamp(available, Min, Max);
}
