using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Xml.Parser;

namespace ActorStack.Pages.Dom;

internal static class XmlDocuments
{
    /// <summary>As in browsers, malformed XML gives a document with a <c>parsererror</c> element.</summary>
    public static IDocument Parse(ScriptWindow window, string text)
    {
        var parser = new XmlParser(new XmlParserOptions { OnCreated = (_, _) => window.Tab.Budget.Check() });
        try
        {
            return parser.ParseDocument(text);
        }
        catch (XmlParseException)
        {
            return new XmlParser().ParseDocument("<parsererror>The XML is malformed.</parsererror>");
        }
    }
}
