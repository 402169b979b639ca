using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout.Fragments;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Painting;

/// <summary>A document that is laid out, with everything that it shows: the input of painting.</summary>
internal sealed record Scene(FragmentTree Fragments, DocumentImages Images)
{
    /// <summary>The documents of its frames, each laid out for its element's content box.</summary>
    public Dictionary<IElement, Scene> Frames { get; } = [];
}
