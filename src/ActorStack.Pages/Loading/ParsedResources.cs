using ActorStack.Rendering;

namespace ActorStack.Pages.Loading;

/// <summary>
/// Style sheets, images and fonts in their parsed form, for later pages. A page still makes each load, with all its checks, and gets an
/// entry only for the very bytes that it received; so nothing passes from one site or job to another.
/// </summary>
internal sealed class ParsedResources(long capacity)
{
    private const int EntryOverhead = 512;

    private readonly BoundedCache<(Type Kind, string Url, object? Context), Entry> _entries = new(capacity);

    /// <summary>Finds the parsed form of a response, or makes it on the page's renderer.</summary>
    /// <param name="page">Whose time the parsing takes.</param>
    /// <param name="response">The URL and the bytes.</param>
    /// <param name="context">Everything else that the result depends on.</param>
    /// <param name="parse">Throws <see cref="InvalidDataException"/> for a file that cannot be used.</param>
    public async Task<T> GetAsync<T>(Page page, PageResource response, object? context, Func<T> parse)
        where T : class
    {
        var key = (typeof(T), response.Url.WithoutFragment().Href, context);
        var size = response.Body.Length + key.Href.Length + EntryOverhead;
        return Find() ?? await page.RunAsync((_, _) => Find() ?? (T)_entries.Add(key, new Entry(response.Body, parse()), size).Value);

        T? Find() => _entries.Find(key) is { } entry && entry.Body.AsSpan().SequenceEqual(response.Body) ? (T)entry.Value : null;
    }

    private sealed record Entry(byte[] Body, object Value);
}
