using System.Runtime.InteropServices;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;

namespace ActorStack.Crawler.Scanning;

/// <summary>Resolves one body's links and keeps each URL once.</summary>
internal sealed class LinkList(int expected = 0)
{
    public const int MaxLinks = 500_000;

    /// <summary>Bounds time and memory when a huge base URL is repeated in every link.</summary>
    private const long MaxTotalChars = 64 << 20;

    private readonly Dictionary<string, int> _indexes = new(expected);
    private long _totalChars;

    public List<FoundLink> Items { get; } = new(expected);

    public bool IsTruncated { get; private set; }

    /// <summary>The policies of the meta elements so far.</summary>
    public List<string> Policies { get; } = [];

    public void Add(
        ReadOnlySpan<char> reference,
        WebUrl baseUrl,
        WebEncoding? encoding,
        LinkKind kind,
        bool noFollow = false,
        string? nonce = null,
        string? integrity = null)
    {
        // An empty hyperlink leads to the base; an empty image or script, or one that names a part of this document, is not loaded.
        if (IsTruncated || (kind != LinkKind.Page && reference.Trim("\t\n\f\r ") is [] or ['#', ..]))
        {
            return;
        }

        // The '#' stays when a space precedes it, or the parser would trim that space.
        var hash = reference.IndexOf('#');
        reference = hash < 0 ? reference : reference[..(hash > 0 && reference[hash - 1] > ' ' ? hash : hash + 1)];
        if (WebUrl.TryParse(reference, baseUrl, encoding)?.WithoutFragment() is { } url
            && (url.IsHttp || url.Scheme is not ("data" or "javascript" or "mailto" or "tel" or "about" or "blob")))
        {
            Add(new FoundLink(url, kind, noFollow, nonce) { Integrity = integrity });
        }
    }

    public void Add(FoundLink link)
    {
        if (IsTruncated)
        {
            return;
        }

        link = link with { PoliciesBefore = Policies.Count };
        _totalChars += link.Url.Href.Length;
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indexes, link.Url.Href, out var isKnown);
        if (_totalChars > MaxTotalChars || (!isKnown && Items.Count == MaxLinks))
        {
            IsTruncated = true;
        }
        else if (!isKnown)
        {
            index = Items.Count;
            Items.Add(link);
        }
        else if (Rank(link.Kind) > Rank(Items[index].Kind) || (Items[index].NoFollow && !link.NoFollow))
        {
            Items[index] = link;
        }
    }

    private static int Rank(LinkKind kind) => kind switch { LinkKind.Page => 0, LinkKind.Other => 1, _ => 2 };
}
