using ActorStack.Pages.Pictures;

namespace ActorStack.Benchmarks.Rendering;

/// <summary>
/// How well one page's boxes agree with Chromium's. Those count that Chromium gives a width or a height and starts above the bottom of
/// the first screen. One agrees when its x, y, width and height are each within 4 px or 2% of Chromium's.
/// </summary>
internal sealed class BoxAgreement
{
    public BoxAgreement(IReadOnlyList<ElementBox> ours, IReadOnlyList<ElementBox> theirs, int screenHeight)
    {
        foreach (var (index, expected) in theirs.Index()
            .Where(box => box.Item.Y < screenHeight && (box.Item.Width > 0 || box.Item.Height > 0)))
        {
            var actual = index < ours.Count ? ours[index] : default;
            Counted++;
            if (actual.Tag != expected.Tag || !IsNear(actual.X, expected.X) || !IsNear(actual.Y, expected.Y)
                || !IsNear(actual.Width, expected.Width) || !IsNear(actual.Height, expected.Height))
            {
                Differences.Add($"#{index} ours {Describe(actual)}, Chromium {Describe(expected)}");
            }
        }
    }

    public int Counted { get; }

    public List<string> Differences { get; } = [];

    public double Share => Counted == 0 ? 1 : 1 - ((double)Differences.Count / Counted);

    private static bool IsNear(float actual, float expected) => Math.Abs(actual - expected) <= Math.Max(4, 0.02 * Math.Abs(expected));

    private static string Describe(ElementBox box) => $"<{box.Tag}> {box.X:0.#},{box.Y:0.#} {box.Width:0.#}x{box.Height:0.#}";
}
