namespace ActorStack.Rendering.Fonts;

/// <summary>A face as a family offers it: with the traits and the code points that an <c>@font-face</c> rule may have given it.</summary>
internal sealed record FontCandidate(FontFace Face, FaceTraits Traits, IReadOnlyList<(int First, int Last)> Ranges)
{
    public static FontCandidate Closest(IReadOnlyList<FontFace> family, FontStyle style)
    {
        var face = FaceTraits.Closest(family, face => face.Traits, style)[0];
        return new FontCandidate(face, face.Traits, []);
    }

    public static bool IsInRanges(IReadOnlyList<(int First, int Last)> ranges, int codePoint)
    {
        for (var i = 0; i < ranges.Count; i++)
        {
            if (ranges[i].First <= codePoint && codePoint <= ranges[i].Last)
            {
                return true;
            }
        }

        return ranges.Count == 0;
    }

    public bool Has(int codePoint) => IsInRanges(Ranges, codePoint) && Face.Characters.Contains(codePoint);
}
