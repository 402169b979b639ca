using ActorStack.Web.Encodings;

namespace ActorStack.Web.Urls;

/// <summary>The parts of <c>jar:ARCHIVE!/ENTRY</c>. The archive's URL may be a <c>jar:</c> URL itself, and has no query.</summary>
/// <param name="Archive">The URL of the zip file.</param>
/// <param name="EntryPath">The percent-encoded path inside it, from its slash on.</param>
internal sealed record JarUrl(WebUrl Archive, string EntryPath)
{
    public string EntryName => PercentEncoding.DecodeToString(EntryPath.AsSpan(1));

    public static JarUrl? TryParse(WebUrl url) =>
        url.Scheme == "jar" && url.PathSpan.LastIndexOf("!/") is >= 0 and var end && WebUrl.TryParse(url.PathSpan[..end]) is { } archive
            ? new JarUrl(archive, url.PathSpan[(end + 1)..].ToString())
            : null;

    /// <summary>
    /// Resolves a link without a scheme as if the archive were a site. The URL Standard would refuse it, as the path is opaque.
    /// </summary>
    public WebUrl? Resolve(ReadOnlySpan<char> link, WebEncoding? encoding)
    {
        const string Site = "http://archive.invalid";
        return WebUrl.TryParse(link, WebUrl.Parse(Site + EntryPath), encoding) is { } inside
            && inside.Href.StartsWith(Site + "/", StringComparison.Ordinal)
            ? WebUrl.TryParse($"jar:{Archive}!{inside.Href[Site.Length..]}")
            : null;
    }
}
