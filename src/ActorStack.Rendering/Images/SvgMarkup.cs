using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ActorStack.Rendering.Layout;
using SkiaSharp;

namespace ActorStack.Rendering.Images;

/// <summary>Reads SVG, and makes it fit to hand to the SVG library: nothing in it names another file, and its size is bounded.</summary>
internal static partial class SvgMarkup
{
    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>Both count an element once for each reference that draws it.</summary>
    public const int MaxElements = 200_000, MaxDepth = 128;

    private const int MaxEntityCharacters = 4 << 20;

    public static XElement Parse(byte[] bytes)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = MaxEntityCharacters,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        try
        {
            // Building a tree takes time in the square of its depth, so the depth is checked first.
            using var scanner = XmlReader.Create(new MemoryStream(bytes), settings);
            while (scanner.Read())
            {
                ThrowIfTooDeep(scanner.Depth);
            }

            using var reader = XmlReader.Create(new MemoryStream(bytes), settings);
            var root = XElement.Load(reader);
            return root.Name == Namespace + "svg" ? root : throw new InvalidDataException("its root is not an svg element");
        }
        catch (XmlException error)
        {
            throw new InvalidDataException($"it is not well-formed XML: {error.Message}", error);
        }
    }

    public static void Sanitize(XElement root, long maxPixels)
    {
        root.Descendants().Where(element => element.Name.Namespace != Namespace
            || element.Name.LocalName is "script" or "foreignObject" or "metadata" or "font-face-uri" or "animate" or "set").Remove();
        foreach (var element in root.DescendantsAndSelf())
        {
            element.Attributes().Where(attribute => attribute.Name.LocalName switch
            {
                "href" or "src" => !attribute.Value.StartsWith('#')
                    && !(element.Name.LocalName == "image" && IsEmbeddedBitmap(attribute.Value, maxPixels)),
                var name => name == "base" || OutsideReference().IsMatch(attribute.Value),
            }).Remove();
            if (element.Name.LocalName == "style")
            {
                element.Value = OutsideReference().Replace(element.Value.Replace("\\", "", StringComparison.Ordinal), " ");
            }
        }

        var ids = new Dictionary<string, XElement>();
        foreach (var id in root.Descendants().Attributes("id"))
        {
            ids.TryAdd(id.Value, id.Parent!);
        }

        CountDrawn(root, ids, [], 0);
    }

    public static NaturalSize SizeOf(XElement root)
    {
        var (width, height) = (Pixels(root.Attribute("width")?.Value), Pixels(root.Attribute("height")?.Value));
        (width, height) = (width < 0 ? null : width, height < 0 ? null : height);
        var ratio = width > 0 && height > 0 ? width / height : ViewBox(root)?.Width / ViewBox(root)?.Height;
        return new NaturalSize(width, height, ratio);
    }

    /// <summary>What percentages refer to: an element's view box, or else its own width and height.</summary>
    public static SKSize ViewSize(XElement element) =>
        ViewBox(element) ?? new SKSize(SizeOf(element).Width ?? 0, SizeOf(element).Height ?? 0);

    public static void ThrowIfTooDeep(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new InvalidDataException($"its elements are nested more than {MaxDepth} deep");
        }
    }

    /// <summary>The ids that an attribute refers to.</summary>
    public static IEnumerable<string> References(XAttribute attribute) => attribute switch
    {
        { Name.LocalName: "href", Value: ['#', .. var id], Parent.Name.LocalName: not "a" } => [id],
        { Name.LocalName: "href" } => [],
        _ => LocalReference().Matches(attribute.Value).Select(match => match.Groups[1].Value),
    };

    /// <summary>
    /// Follows references, and removes those that lead in a circle. Null in <paramref name="counts"/> marks the path being walked.
    /// </summary>
    private static (long Count, int Height) CountDrawn(
        XElement element, Dictionary<string, XElement> ids, Dictionary<XElement, (long, int)?> counts, int depth)
    {
        if (!counts.TryGetValue(element, out var known))
        {
            ThrowIfTooDeep(depth);
            counts[element] = null;
            var drawn = element.Elements().ToList();
            foreach (var attribute in element.Attributes().ToList())
            {
                var targets = References(attribute).Select(ids.GetValueOrDefault).OfType<XElement>().ToList();
                if (targets.Exists(target => counts.GetValueOrDefault(target, (0, 0)) is null))
                {
                    attribute.Remove();
                    continue;
                }

                drawn.AddRange(targets);
            }

            var parts = drawn.ConvertAll(part => CountDrawn(part, ids, counts, depth + 1));
            counts[element] = known = (1 + parts.Sum(part => part.Count), 1 + parts.Select(part => part.Height).DefaultIfEmpty().Max());
        }

        var (count, height) = known ?? throw new InvalidDataException("one of its elements draws itself");
        ThrowIfTooDeep(height);
        return count <= MaxElements ? (count, height) : throw new InvalidDataException($"it draws more than {MaxElements} elements");
    }

    private static bool IsEmbeddedBitmap(string href, long maxPixels)
    {
        try
        {
            return EmbeddedBitmap().Match(href) is { Success: true } head
                && RasterImage.Read(Convert.FromBase64String(href[head.Length..]), maxPixels) is not null;
        }
        catch (Exception error) when (error is FormatException or InvalidDataException)
        {
            return false;
        }
    }

    private static SKSize? ViewBox(XElement element) =>
        element.Attribute("viewBox")?.Value.Split([' ', ',', '\t', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Select(Pixels)
            .ToArray()
            is [_, _, > 0 and var width, > 0 and var height] ? new SKSize(width, height) : null;

    public static float? Pixels(string? length)
    {
        var number = length.AsSpan().Trim().TrimEnd("abcdefghijklmnopqrstuvwxyz%");
        float? unit = length.AsSpan().Trim()[number.Length..] switch
        {
            "" or "px" => 1,
            "pt" => 4 / 3f,
            "pc" or "em" or "rem" => 16,
            "ex" => 8,
            "in" => 96,
            "cm" => 96 / 2.54f,
            "mm" => 96 / 25.4f,
            _ => null,
        };
        return float.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && float.IsFinite(value)
            ? value * unit
            : null;
    }

    [GeneratedRegex("""@import[^;]*;?|url\s*\((?![\s'"]*\#)[^)]*\)?""", RegexOptions.IgnoreCase)]
    private static partial Regex OutsideReference();

    [GeneratedRegex("""url\([\s'"]*\#([^\s'")]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex LocalReference();

    [GeneratedRegex("^data:image/(?:png|jpe?g|gif|webp);base64,")]
    private static partial Regex EmbeddedBitmap();
}
