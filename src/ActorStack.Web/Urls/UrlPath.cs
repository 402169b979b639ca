namespace ActorStack.Web.Urls;

/// <summary>Hierarchical paths, held as their serialization: a slash before each segment.</summary>
internal static class UrlPath
{
    /// <summary>Appends the segments of <paramref name="input"/> to the URL's path, acting on the dot segments among them.</summary>
    public static void Append(UrlRecord url, ReadOnlySpan<char> input)
    {
        var segments = url.Path.Split('/').Skip(1).ToList();
        foreach (var range in input.SplitAny(url.IsSpecial ? "/\\" : "/"))
        {
            var segment = input[range];
            var dots = CountDots(segment);
            if (dots == 2 && segments.Count > 0 && !(url.IsFile && segments is [[var drive, ':']] && char.IsAsciiLetter(drive)))
            {
                segments.RemoveAt(segments.Count - 1);
            }

            if (dots == 0)
            {
                var isDrive = url.IsFile && segments.Count == 0 && IsDriveLetter(segment);
                segments.Add(isDrive ? $"{segment[0]}:" : PercentEncoding.Encode(segment, PercentEncoding.Path));
            }
            else if (range.End.Value == input.Length)
            {
                segments.Add("");
            }
        }

        url.Path = "/" + string.Join('/', segments);
    }

    /// <summary>Sets the path from text that follows an authority, and so may start with a slash.</summary>
    public static void Set(UrlRecord url, ReadOnlySpan<char> input)
    {
        url.Path = "";
        if (url.IsSpecial || !input.IsEmpty)
        {
            Append(url, StartsWithSlash(input, url.IsSpecial) ? input[1..] : input);
        }
    }

    public static string WithoutLastSegment(string path) => path[..Math.Max(path.LastIndexOf('/'), 0)];

    public static bool StartsWithSlash(ReadOnlySpan<char> text, bool isSpecial) => text is ['/', ..] || (isSpecial && text is ['\\', ..]);

    public static bool IsDriveLetter(ReadOnlySpan<char> text) => text is [var letter, ':' or '|'] && char.IsAsciiLetter(letter);

    public static bool StartsWithDriveLetter(ReadOnlySpan<char> text) =>
        text is [_, _] or [_, _, '/' or '\\', ..] && IsDriveLetter(text[..2]);

    /// <summary>1 or 2 for a dot segment, escaped or not; 0 for any other.</summary>
    private static int CountDots(ReadOnlySpan<char> segment)
    {
        var dots = 0;
        for (; dots < 2 && segment is ['.', ..] or ['%', '2', 'e' or 'E', ..]; dots++)
        {
            segment = segment[(segment[0] == '.' ? 1 : 3)..];
        }

        return segment.IsEmpty ? dots : 0;
    }
}
