namespace ActorStack.Rendering.Style.Values;

internal enum BorderImageRepeat : byte { Stretch, Repeat, Round, Space }

/// <summary>A length, which may be Auto, or else a multiple of the border's width.</summary>
internal readonly record struct BorderImageLength(Length Size, float? Factor = null)
{
    public float Resolve(float borderWidth, float basis) => (Factor * borderWidth) ?? Size.Resolve(basis);
}

/// <summary>The <c>border-image</c> properties. Each array has a value for each <see cref="Side"/>.</summary>
internal struct BorderImage()
{
    public CssImage? Source;

    /// <summary>Pixels of the image or percentages of it, and whether the middle is drawn.</summary>
    public (Length[] Sides, bool Fills) Slice = ([.. Enumerable.Repeat(Length.Percentage(100), 4)], false);
    public BorderImageLength[] Widths = [.. Enumerable.Repeat(new BorderImageLength(default, Factor: 1), 4)];
    public BorderImageLength[] Outsets = new BorderImageLength[4];
    public (BorderImageRepeat X, BorderImageRepeat Y) Repeat;
}
