using ActorStack.Rendering.Layout;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Images;

/// <summary>The images that one document has loaded: those of its elements, and those that its styles name.</summary>
internal sealed class DocumentImages : INaturalSizes
{
    private readonly Dictionary<IElement, (PageImage? Image, float Density)> _ofElements = [];
    private readonly Dictionary<string, PageImage> _ofUrls = [];

    /// <summary>Sets an element's image. The density is its pixels for each CSS pixel, as <c>srcset</c> gives it.</summary>
    public void Add(IElement element, PageImage image, float density = 1) => _ofElements[element] = (image, density);

    /// <summary>Says that an <c>object</c> or <c>embed</c> has loaded a document, which fills whatever box it gets.</summary>
    public void AddFrame(IElement element) => _ofElements[element] = (null, 1);

    public void Add(string url, PageImage image) => _ofUrls[url] = image;

    public PageImage? Find(IElement element) => _ofElements.GetValueOrDefault(element).Image;

    public PageImage? Find(string url) => _ofUrls.GetValueOrDefault(url);

    public NaturalSize? Of(IElement element) =>
        _ofElements.TryGetValue(element, out var entry) && (entry.Image?.Size ?? default) is var size
        ? size with { Width = size.Width / entry.Density, Height = size.Height / entry.Density }
        : null;

    public NaturalSize? Of(string url) => Find(url)?.Size;
}
