using System.Xml.Linq;
using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Images;

internal static class SvgStyle
{
    /// <summary>Of the outer element's declarations, those that its shapes inherit.</summary>
    public static string WithoutBoxProperties(string? declarations) => string.Join(';', (declarations ?? "").Split(';', StringSplitOptions.TrimEntries)
        .Where(declaration => declaration.Split(':', '-')[0].Trim() is "fill" or "stroke" or "font" or "text" or "clip" or "shape"));

    public static void ApplyTransform(XElement element, ComputedStyle? style)
    {
    }
}
