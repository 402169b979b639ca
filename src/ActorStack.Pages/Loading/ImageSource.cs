using System.Globalization;
using System.Text.RegularExpressions;
using ActorStack.Rendering.Css;
using ActorStack.Security.Loads;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Loading;

/// <summary>
/// The file that an element shows on a screen with one pixel for each CSS pixel: https://html.spec.whatwg.org/#select-an-image-source
/// </summary>
internal readonly partial record struct ImageSource(string? Url, ContentPolicyType Type = ContentPolicyType.Image, float Density = 1)
{
    public static ImageSource Of(IElement element, SKSize viewport) => element.LocalName switch
    {
        "img" =>
            FromPicture(element, viewport) ?? Choose(element, element.GetAttribute("src"), viewport) ?? new(element.GetAttribute("src")),
        "input" => new(element.GetAttribute("src")),
        "video" => new(element.GetAttribute("poster")),
        "object" => new(element.GetAttribute("data"), ContentPolicyType.Object),
        "embed" => new(element.GetAttribute("src"), ContentPolicyType.Object),
        _ => new(null),
    };

    private static ImageSource? FromPicture(IElement image, SKSize viewport) => image.ParentElement is not { LocalName: "picture" } picture
        ? null
        : picture.Children.TakeWhile(child => child != image)
            .Where(child => child.LocalName == "source" && MediaQuery.Matches(child.GetAttribute("media") ?? "", viewport))
            .Where(source => source.GetAttribute("type")?.Trim().ToLowerInvariant()
                is null or "" or "image/png" or "image/jpeg" or "image/jpg" or "image/gif" or "image/webp" or "image/svg+xml")
            .Select(source => Choose(source, null, viewport)).FirstOrDefault(choice => choice is not null);

    /// <summary>The least dense candidate that is sharp, or else the densest.</summary>
    private static ImageSource? Choose(IElement element, string? plainSource, SKSize viewport)
    {
        var (candidates, hasWidths) = (new List<ImageSource>(), false);
        foreach (var match in Candidate().Matches(element.GetAttribute("srcset") ?? "").AsEnumerable())
        {
            var descriptor = match.Groups["descriptor"].Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).FirstOrDefault()
                ?? "1x";
            if (descriptor[^1] is 'w' or 'x' && float.TryParse(descriptor[..^1], CultureInfo.InvariantCulture, out var number)
                && number > 0)
            {
                hasWidths |= descriptor[^1] == 'w';
                var density = descriptor[^1] == 'x' ? number : number / SlotWidth(element.GetAttribute("sizes"), viewport);
                candidates.Add(new ImageSource(match.Groups["url"].Value, ContentPolicyType.ImageSet, density));
            }
        }

        if (candidates.Count > 0 && !hasWidths && !string.IsNullOrEmpty(plainSource))
        {
            candidates.Add(new ImageSource(plainSource, ContentPolicyType.ImageSet));
        }

        return candidates.Count == 0
            ? null
            : candidates.MinBy(candidate => candidate.Density >= 1 ? candidate.Density : 1e6 - candidate.Density);
    }

    /// <summary>The first entry of <c>sizes</c> whose condition holds. One that needs <c>calc()</c> is passed over.</summary>
    private static float SlotWidth(string? sizes, SKSize viewport)
    {
        foreach (var entry in (sizes ?? "").Split(',').Select(entry => Slot().Match(entry)))
        {
            if (entry.Success && MediaQuery.Matches(entry.Groups[1].Value, viewport)
                && float.TryParse(entry.Groups[2].Value, CultureInfo.InvariantCulture, out var number) && number > 0)
            {
                return number * entry.Groups[3].Value switch
                {
                    "px" => 1,
                    "vw" => viewport.Width / 100,
                    "vh" => viewport.Height / 100,
                    _ => 16,
                };
            }
        }

        return Math.Max(1, viewport.Width);
    }

    [GeneratedRegex(@"(?<url>[^\s,](?:\S*[^\s,])?)(?:,+|\s+(?<descriptor>[^,]*)|$)")]
    private static partial Regex Candidate();

    [GeneratedRegex(@"^(.*[\s)])?([\d.]+)(px|vw|vh|r?em)\s*$", RegexOptions.Singleline)]
    private static partial Regex Slot();
}
