using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using ActorStack.Pages.Pictures;
using AngleSharp.Dom;
using AngleSharp.Html;

namespace ActorStack.Pages.Documents;

/// <summary>Parses XHTML as XML into the same kind of tree that HTML gives. It reads no DTD: HTML's entities stand in for any.</summary>
internal sealed partial class XhtmlReader(RenderOptions options, PageReport report, CancellationToken timeout)
{
    private const int MaxEntityCharacters = 4 << 20;

    public static bool IsXhtml(string xml) => XhtmlRoot().IsMatch(xml.AsSpan(0, Math.Min(xml.Length, 4096)));

    /// <summary>Replaces the content of <paramref name="document"/>, or gives null if the text is not well-formed.</summary>
    public IDocument? Read(string text, IDocument document)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = new HtmlEntities(text),
            MaxCharactersFromEntities = MaxEntityCharacters,
            IgnoreComments = true,
        };
        document.DocumentElement.Remove();
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), settings);
            report.Note(ReadNodes(reader, document));
            return document;
        }
        catch (Exception error) when (error is XmlException or DomException)
        {
            report.Note($"The document is not well-formed XML, and is read as HTML. {error.Message}");
            return null;
        }
    }

    private static IElement ReadElement(XmlReader reader, IDocument document)
    {
        var element = reader.NamespaceURI == NamespaceNames.HtmlUri
            ? document.CreateElement(reader.LocalName)
            : document.CreateElement(reader.NamespaceURI is "" ? null : reader.NamespaceURI, reader.LocalName);
        while (reader.MoveToNextAttribute())
        {
            if (reader.Prefix != "xmlns" && reader.Name != "xmlns")
            {
                element.SetAttribute(reader.NamespaceURI is "" ? null : reader.NamespaceURI, reader.Name, reader.Value);
            }
        }

        reader.MoveToElement();
        return element;
    }

    /// <returns>The limit that ended it early, or null.</returns>
    private string? ReadNodes(XmlReader reader, IDocument document)
    {
        var (parent, count) = ((INode)document, 0);
        while (reader.Read())
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Element when reader.Depth >= options.MaxDepth:
                    return HtmlReader.TooDeep(options);
                case XmlNodeType.Element when ++count > options.MaxElements:
                    return HtmlReader.TooManyElements(options);
                case XmlNodeType.Element:
                    timeout.ThrowIfCancellationRequested();
                    var element = parent.AppendChild(ReadElement(reader, document));
                    parent = reader.IsEmptyElement ? parent : element;
                    break;
                case XmlNodeType.EndElement:
                    parent = parent.Parent!;
                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace
                    when parent != document:
                    parent.AppendChild(document.CreateTextNode(reader.Value));
                    break;
            }
        }

        return null;
    }

    [GeneratedRegex("""<html\s[^>]*http://www\.w3\.org/1999/xhtml""")]
    private static partial Regex XhtmlRoot();

    [GeneratedRegex("&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z][A-Za-z0-9]{1,31});")]
    private static partial Regex EntityReference();

    /// <summary>
    /// Answers the first request for an outside entity with those of HTML's entities that the text uses, and the rest with nothing.
    /// </summary>
    private sealed class HtmlEntities(string text) : XmlResolver
    {
        private bool _isAnswered;

        public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => new("about:blank");

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn)
        {
            var declarations = new StringBuilder();
            foreach (var name in _isAnswered ? [] : EntityReference().Matches(text).Select(match => match.Groups[1].Value).Distinct())
            {
                if (HtmlEntityProvider.Resolver.GetSymbol(name + ";") is { } symbol)
                {
                    declarations.Append("<!ENTITY ").Append(name).Append(" \"")
                        .AppendJoin("", symbol.EnumerateRunes().Select(rune => $"&#38;#{rune.Value};")).Append("\">");
                }
            }

            _isAnswered = true;
            return new MemoryStream(Encoding.UTF8.GetBytes(declarations.ToString()));
        }
    }
}
