using SkiaSharp;

namespace ActorStack.Rendering.Style.Values;

internal readonly record struct BackgroundSize(BackgroundSizeKind Kind, Length Width, Length Height);

/// <summary>One layer of a background or mask. Percentages in the position refer to the area's size less the image's.</summary>
internal readonly record struct ImageLayer(
    CssImage? Image, LengthPair Position, BackgroundSize Size, BackgroundRepeat RepeatX, BackgroundRepeat RepeatY,
    BoxArea Origin, BoxArea Clip, BackgroundAttachment Attachment, SKBlendMode Blend);

/// <summary>The lists of the background or mask properties. Layer 0 is on top, and there is always at least one layer.</summary>
internal struct ImageLayers(BoxArea origin)
{
    public CssImage?[] Images = [null];
    public Length[] PositionsX = [default];
    public Length[] PositionsY = [default];
    public BackgroundSize[] Sizes = [new(BackgroundSizeKind.Explicit, Length.Auto, Length.Auto)];
    public (BackgroundRepeat X, BackgroundRepeat Y)[] Repeats = [default];
    public BoxArea[] Origins = [origin];
    public BoxArea[] Clips = [BoxArea.BorderBox];
    public BackgroundAttachment[] Attachments = [BackgroundAttachment.Scroll];

    /// <summary>How each layer joins those below it: <c>background-blend-mode</c> or <c>mask-composite</c>.</summary>
    public SKBlendMode[] Blends = [SKBlendMode.SrcOver];

    public readonly int Count => Images.Length;

    public readonly bool HasImage => Images.Length > 1 || Images[0] is not null;

    public readonly ImageLayer this[int index] => new(
        Images[index], new(Cycle(PositionsX, index), Cycle(PositionsY, index)), Cycle(Sizes, index), Cycle(Repeats, index).X,
        Cycle(Repeats, index).Y, Cycle(Origins, index), Cycle(Clips, index), Cycle(Attachments, index), Cycle(Blends, index));

    private static T Cycle<T>(T[] values, int index) => values[index % values.Length];
}
