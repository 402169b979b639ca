using ActorStack.Pages.Documents;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Style;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Loading;

/// <summary>Loads the images of a document's displayed elements and styles, each file once.</summary>
internal sealed class ImageLoader(Page page, PageDocument document, SKSize viewport)
{
    private readonly Dictionary<(WebUrl Url, ContentPolicyType Type, SecurityMode Mode), Task<Content>> _loads = [];
    private readonly Dictionary<IElement, PageResource> _documents = [];

    public DocumentImages Images { get; } = new();

    /// <summary>The document that an <c>object</c> or <c>embed</c> turned out to hold.</summary>
    public PageResource? DocumentOf(IElement element) => _documents.GetValueOrDefault(element);

    public async Task LoadAsync(StyledDocument styles)
    {
        var ofStyles = styles.ImageUrls.Select(url => (url, LoadAsync(WebUrl.TryParse(url), StyleInfo()))).ToList();
        var ofElements = styles.ReplacedElements.Select(element => (Element: element, Source: ImageSource.Of(element, viewport)))
            .Select(image => (image.Element, image.Source.Density, LoadAsync(image.Element, image.Source))).ToList();
        await Task.WhenAll(_loads.Values);
        foreach (var (url, load) in ofStyles)
        {
            if ((await load).Image is { } image)
            {
                Images.Add(url, image);
            }
        }

        foreach (var (element, density, load) in ofElements)
        {
            var content = await load;
            if (content.Image is not null)
            {
                Images.Add(element, content.Image, density);
            }
            else if (content.Document is not null)
            {
                Images.AddFrame(element);
                _documents[element] = content.Document;
            }
        }
    }

    public async Task AddInlineDrawingsAsync(IReadOnlyList<IElement> drawings, StyledDocument styles)
    {
        var loads = drawings.SelectMany(InlineSvg.FilesOf).Distinct()
            .ToDictionary(href => href, href => LoadAsync(document.Resolve(href), StyleInfo()));
        var loaded = loads.Keys.Zip(await Task.WhenAll(loads.Values)).ToDictionary(file => file.First, file => file.Second.Image);
        var builder = new InlineSvg(styles, loaded.GetValueOrDefault, page.Options.MaxImagePixels);
        foreach (var element in drawings)
        {
            try
            {
                Images.Add(element, await page.RunAsync((_, _) => builder.Build(element)));
            }
            catch (InvalidDataException error)
            {
                page.Report.Note($"An svg element is left out: {error.Message}.");
            }
        }
    }

    private LoadInfo StyleInfo() => LoadInfo.ForSubresource(document.Context, ContentPolicyType.Image);

    private Task<Content> LoadAsync(IElement element, ImageSource source) => document.Response.Type?.IsImage == true
        ? ReadAsync(document.Response)
        : LoadAsync(document.Resolve(source.Url), document.InfoFor(element, source.Type));

    private Task<Content> LoadAsync(WebUrl? url, LoadInfo info)
    {
        if (url is null)
        {
            return Task.FromResult<Content>(default);
        }

        var key = (url.WithoutFragment(), info.Type, info.SecurityMode);
        return _loads.GetValueOrDefault(key) ?? (_loads[key] = Start());

        async Task<Content> Start() => await page.LoadAsync(key.Item1, info) is { } response ? await ReadAsync(response) : default;
    }

    private async Task<Content> ReadAsync(PageResource response)
    {
        if (response is
            {
                Info.Type: ContentPolicyType.Object,
                Type: { IsImage: false } and ({ IsHtml: true } or { IsXml: true } or { Type: "text" })
            })
        {
            return new Content(null, response);
        }

        var (isSvg, maxPixels) = (response.Type?.IsSvg == true, page.Options.MaxImagePixels);
        try
        {
            return new Content(await page.Parsed.GetAsync(
                page, response, (isSvg, maxPixels), () => PageImage.Read(response.Body, isSvg, maxPixels)), null);
        }
        catch (InvalidDataException error)
        {
            page.Report.Note($"The image {PageReport.Brief(response.Url)} is left out: {error.Message}.");
            return default;
        }
    }

    private readonly record struct Content(PageImage? Image, PageResource? Document);
}
