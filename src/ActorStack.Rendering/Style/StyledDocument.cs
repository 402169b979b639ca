using ActorStack.Rendering.Fonts;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Style;

internal sealed class StyledDocument
{
    public IReadOnlyCollection<string> ImageUrls { get; } = [];

    public IReadOnlyList<FontFaceRule> FontFaces { get; } = [];

    public IReadOnlyList<IElement> ReplacedElements { get; } = [];

    public IReadOnlyCollection<ComputedStyle> Styles { get; } = [];

    public bool UsesFontMetrics { get; }

    public ComputedStyle? StyleOf(IElement element) => null;
}
