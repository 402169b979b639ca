namespace ActorStack.Rendering.Fonts;

/// <summary>The styles that a face stands for within its family.</summary>
internal readonly record struct FaceTraits((int Min, int Max) Weight, (float Min, float Max) Stretch, bool Italic)
{
    /// <summary>
    /// The faces that suit a style best: by width, then slant, then weight. https://www.w3.org/TR/css-fonts-4/#font-style-matching
    /// </summary>
    public static List<T> Closest<T>(IEnumerable<T> faces, Func<T, FaceTraits> traitsOf, FontStyle style)
    {
        var (closest, least) = (new List<T>(), double.MaxValue);
        foreach (var face in faces)
        {
            var distance = traitsOf(face).DistanceTo(style);
            if (distance < least)
            {
                closest.Clear();
                least = distance;
            }

            if (distance == least)
            {
                closest.Add(face);
            }
        }

        return closest;
    }

    private double DistanceTo(FontStyle style)
    {
        const double WrongSide = 1000;
        var wider = Math.Max(Stretch.Min, Math.Min(style.Stretch, Stretch.Max)) - style.Stretch;
        var stretch = Math.Abs(wider) + (wider != 0 && (wider > 0) == (style.Stretch <= 100) ? WrongSide : 0);
        var heavier = Math.Max(Weight.Min, Math.Min(style.Weight, Weight.Max)) - style.Weight;
        var weight = Math.Abs(heavier) + (style.Weight, heavier) switch
        {
            (_, 0) or ( < 400, < 0) or ( > 500, > 0) => 0,
            ( >= 400 and <= 500, > 0) => style.Weight + heavier <= 500 ? 0 : 2 * WrongSide,
            _ => WrongSide,
        };
        return (stretch * 1e6) + (Italic == style.Italic ? 0 : 1e4) + weight;
    }
}
