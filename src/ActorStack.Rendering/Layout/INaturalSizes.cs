using AngleSharp.Dom;

namespace ActorStack.Rendering.Layout;

/// <summary>What replaced content says of its own size, in CSS pixels. The ratio is width over height.</summary>
internal readonly record struct NaturalSize(float? Width, float? Height, float? Ratio)
{
    public NaturalSize Scaled(float factor) => new(Width * factor, Height * factor, Ratio);
}

/// <summary>The sizes of loaded images. Null means that there is nothing to show.</summary>
internal interface INaturalSizes
{
    /// <summary>Asked for <c>img</c>, <c>input type=image</c>, <c>object</c>, <c>embed</c> and <c>video</c>.</summary>
    NaturalSize? Of(IElement element);

    /// <summary>Asked for the images of list markers and generated content.</summary>
    NaturalSize? Of(string url);
}
