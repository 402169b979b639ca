using ActorStack.Pages.Pictures;
using AngleSharp;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace ActorStack.Pages.Documents;

/// <summary>Parses HTML within a page's limits. A document that passes one ends there.</summary>
internal sealed class HtmlReader(RenderOptions options, PageReport report, CancellationToken timeout)
{
    private const int ElementsPerCheck = 32;

    /// <summary>
    /// The parser flattens the tree at the depth limit but not its stack of open elements, which it searches for many tags. So the
    /// elements that it flattens are limited too, or time would grow with the square of the depth.
    /// </summary>
    private const int MaxFlattenedElements = 2048;

    /// <summary>Formatting elements that the parser copies are not announced, and show only in what it allocates.</summary>
    private const long BytesPerElement = 1024, BytesPerCharacter = 32, BytesForAnyDocument = 16 << 20;

    // Left to itself, AngleSharp would parse the srcdoc of each frame, outside these limits.
    public static readonly IConfiguration Configuration = AngleSharp.Configuration.Default.WithOnly<IDocumentFactory>(new NoFrames());

    /// <summary>Whether scripts will run, so that <c>noscript</c> holds only text and comments are kept.</summary>
    public bool IsScripting { get; init; }

    public static string TooManyElements(RenderOptions options) =>
        $"The document is cut off after render.max-elements, {options.MaxElements} elements.";

    public static string TooDeep(RenderOptions options) =>
        $"The document is cut off where it is nested far deeper than render.max-depth, {options.MaxDepth}.";

    public IDocument Read(string text)
    {
        var allocationLimit = GC.GetAllocatedBytesForCurrentThread() + BytesForAnyDocument + (BytesPerElement * options.MaxElements)
            + (BytesPerCharacter * text.Length);
        var (count, flattened, previous) = (0, 0, (IElement?)null);
        var settings = new HtmlParserOptions
        {
            MaximumDepth = options.MaxDepth,
            IsScripting = IsScripting,
            SkipComments = !IsScripting,
            DisableElementPositionTracking = true,
            OnCreated = (element, _) => Count(element),
        };
        try
        {
            return new HtmlParser(settings, BrowsingContext.New(Configuration)).ParseDocument(text);
        }
        catch (InvalidDataException limit) when (previous?.Owner is { } partial)
        {
            report.Note(limit.Message);
            return partial;
        }

        void Count(IElement element)
        {
            if (++count > options.MaxElements
                || (count % ElementsPerCheck == 0 && GC.GetAllocatedBytesForCurrentThread() > allocationLimit))
            {
                throw new InvalidDataException(TooManyElements(options));
            }

            if (count % ElementsPerCheck == 0)
            {
                timeout.ThrowIfCancellationRequested();
                flattened += previous!.Ancestors<IElement>().Count() + 1 >= options.MaxDepth ? ElementsPerCheck : 0;
            }

            previous = flattened <= MaxFlattenedElements ? element : throw new InvalidDataException(TooDeep(options));
        }
    }

    private sealed class NoFrames : IDocumentFactory
    {
        public Task<IDocument> CreateAsync(IBrowsingContext context, CreateDocumentOptions options, CancellationToken cancellationToken) =>
            Task.FromResult<IDocument>(new HtmlParser().ParseDocument(""));
    }
}
