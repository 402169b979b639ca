using System.Xml;
using System.Xml.Linq;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;

namespace ActorStack.Rendering.Images;

/// <summary>Makes a drawing that stands alone out of an <c>svg</c> element of a page.</summary>
/// <param name="styles">The page's styles, which reach into the drawing.</param>
/// <param name="findLoaded">The image that an <c>href</c> names, if the page has loaded it.</param>
/// <param name="maxPixels">The limit for bitmaps inside it.</param>
internal sealed class InlineSvg(StyledDocument styles, Func<string, PageImage?> findLoaded, long maxPixels)
{
    private Dictionary<string, IElement>? _idsOfPage;

    // The custom properties that a symbol does not have where it is defined come from the drawing that uses it.
    private ComputedStyle _outer = ComputedStyle.Initial;

    /// <summary>What the page must load first: the files that <c>use</c> and <c>image</c> elements name.</summary>
    public static IEnumerable<string> FilesOf(IElement svg) => svg.Descendants<IElement>()
        .Where(element => element.LocalName is "use" or "image")
        .SelectMany(element => element.Attributes).Where(attribute => attribute.LocalName is "href" or "xlink:href")
        .Select(attribute => attribute.Value).Where(href => href is [not '#', ..]);

    /// <exception cref="InvalidDataException">It is past a limit.</exception>
    public SvgImage Build(IElement svg)
    {
        _outer = styles.StyleOf(svg) ?? ComputedStyle.Initial;
        var root = Copy(svg, null, null, 0);
        var definitions = new XElement(SvgMarkup.Namespace + "defs");
        var known = root.DescendantsAndSelf().Attributes("id").Select(id => id.Value).ToHashSet();
        var pending = new Queue<XElement>([root]);
        while (pending.TryDequeue(out var next))
        {
            foreach (var attribute in next.DescendantsAndSelf().Attributes().ToList())
            {
                var file = attribute.Name == "href" ? TakeFile(attribute) : null;
                foreach (var id in SvgMarkup.References(attribute).Where(known.Add))
                {
                    // A sprite sheet's symbols may use each other, so all of it comes along.
                    if ((file ?? (FindInPage(svg, id) is { } target ? Copy(target, null, root, 1) : null)) is { } found)
                    {
                        known.UnionWith(found.Descendants().Attributes("id").Select(inner => inner.Value));
                        definitions.Add(found);
                        pending.Enqueue(found);
                    }
                }
            }
        }

        root.Add(definitions.IsEmpty ? null : definitions);
        return new SvgImage(root, maxPixels, isInline: true);
    }

    private static bool IsName(string name) =>
        name is [var first, ..] && XmlConvert.IsStartNCNameChar(first) && name.All(XmlConvert.IsNCNameChar);

    private static string AsXmlText(string text) =>
        string.Concat(text.Where(character => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character)));

    private XElement Copy(IElement element, ComputedStyle? parent, XElement? viewport, int depth)
    {
        SvgMarkup.ThrowIfTooDeep(depth);
        var copy = new XElement(SvgMarkup.Namespace + (IsName(element.LocalName) ? element.LocalName : "desc"));
        foreach (var attribute in element.Attributes)
        {
            // The box of the outer element is transformed and faded as any other.
            var name = attribute.LocalName == "xlink:href" ? "href" : attribute.LocalName;
            if (IsName(name) && name != "xmlns" && !(depth == 0 && name is "transform" or "opacity"))
            {
                copy.SetAttributeValue(name, AsXmlText(attribute.Value));
            }
        }

        var style = styles.StyleOf(element);
        SvgStyle.ResolveColors(copy, style ?? _outer);
        SvgStyle.ResolveColors(copy, _outer);
        if (style is not null)
        {
            SvgStyle.Apply(copy, style, parent, viewport);
            copy.SetAttributeValue("style", AsXmlText(copy.Attribute("style")!.Value));
        }

        foreach (var child in element.ChildNodes)
        {
            copy.Add(child switch
            {
                IText text => AsXmlText(text.Data),
                IElement inner when inner.NamespaceUri == SvgMarkup.Namespace && !IsHidden(inner) =>
                    Copy(inner, style, element.LocalName == "svg" ? copy : viewport, depth + 1),
                _ => null,
            });
        }

        return copy;
    }

    private bool IsHidden(IElement element) => styles.StyleOf(element)?.Display == Display.None
        && element.LocalName is "g" or "path" or "rect" or "circle" or "ellipse" or "line" or "polyline" or "polygon" or "text" or "use"
            or "image";

    /// <summary>Puts a loaded bitmap into its <c>href</c>, or points it at the sprite sheet that is returned.</summary>
    private XElement? TakeFile(XAttribute href)
    {
        var loaded = href.Value is [not '#', ..] ? findLoaded(href.Value) : null;
        if (loaded is SvgImage sheet && href.Value.IndexOf('#', StringComparison.Ordinal) is >= 0 and var hash)
        {
            href.Value = href.Value[hash..];
            return sheet.CopyElements();
        }

        href.Value = (loaded as RasterImage)?.ToDataUrl() ?? href.Value;
        return null;
    }

    private IElement? FindInPage(IElement svg, string id) => (_idsOfPage ??= svg.Owner!.All
        .Where(element => element.NamespaceUri == SvgMarkup.Namespace && element.Id is not null)
        .DistinctBy(element => element.Id).ToDictionary(element => element.Id!)).GetValueOrDefault(id);
}
