using ActorStack.Net.Channels;

namespace ActorStack.Net.Bodies;

/// <summary>A content coding that can be removed.</summary>
internal enum ContentCoding
{
    Gzip,
    Deflate,
    Brotli,
    Zstd,
}

/// <summary>Removes content codings.</summary>
internal static class ContentDecoding
{
    public const string Accepted = "gzip, deflate, br, zstd";

    private const int MaxLayers = 8;

    /// <summary>
    /// The codings in the order that they were applied. Words that are none, such as <c>UTF-8</c> or <c>none</c>, are ignored.
    /// </summary>
    public static IReadOnlyList<ContentCoding> Parse(string? header)
    {
        if (header is null)
        {
            return [];
        }

        var codings = new List<ContentCoding>(1);
        foreach (var item in header.Split(','))
        {
            ContentCoding? coding = item.Split(';')[0].Trim(' ', '\t', '"').ToLowerInvariant() switch
            {
                "gzip" or "x-gzip" => ContentCoding.Gzip,
                "deflate" or "x-deflate" => ContentCoding.Deflate,
                "br" => ContentCoding.Brotli,
                "zstd" => ContentCoding.Zstd,
                _ => null,
            };
            if (coding is { } known)
            {
                codings.Add(known);
            }
        }

        return codings;
    }

    public static BodyReader Decode(BodyReader body, IReadOnlyList<ContentCoding> codings, long maxBytes)
    {
        if (codings.Count > MaxLayers)
        {
            throw new LoadException(LoadError.DecodingFailed, $"The body has more than {MaxLayers} content codings.");
        }

        // Each layer has the limit, since an inner one could turn any amount of input into no output.
        return codings.Reverse().Aggregate(
            body, (coded, label) => new LimitedReader(new DecodingReader(new PeekingReader(coded), label), maxBytes, "decoded body"));
    }
}
