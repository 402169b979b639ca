using System.Xml;
using System.Xml.XPath;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>Lets the XPath engine of .NET walk the DOM. Names have no namespaces, as in an HTML document.</summary>
internal sealed class DomNavigator(ScriptWindow window, INode node, int attribute = -1) : XPathNavigator
{
    private INode _node = node;
    private int _attribute = attribute;

    public override XmlNameTable NameTable => field ??= new NameTable();

    public override XPathNodeType NodeType => _attribute >= 0 ? XPathNodeType.Attribute : _node switch
    {
        IElement => XPathNodeType.Element,
        IText => XPathNodeType.Text,
        IDocument or IDocumentFragment => XPathNodeType.Root,
        _ => XPathNodeType.Comment,
    };

    public override string LocalName => Attribute?.Name ?? (_node as IElement)?.LocalName ?? "";

    public override string Name => LocalName;

    public override string Value => Attribute?.Value ?? ((_node as IDocument)?.DocumentElement ?? _node).TextContent;

    public override string NamespaceURI => "";

    public override string Prefix => "";

    public override string BaseURI => "";

    public override bool IsEmptyElement => !_node.HasChildNodes;

    private IAttr? Attribute => _attribute < 0 ? null : ((IElement)_node).Attributes[_attribute];

    /// <summary>A number, a string, a boolean, or nodes with each attribute as its element and its name.</summary>
    public static object Evaluate(ScriptWindow window, INode context, string expression)
    {
        try
        {
            var result = new DomNavigator(window, context).Evaluate(expression);
            return result is not XPathNodeIterator nodes ? result : nodes.Cast<DomNavigator>()
                .Select(found => found.Attribute is { } named ? new object[] { found._node, named.Name } : (object)found._node).ToList();
        }
        catch (XPathException error)
        {
            throw window.Error("SyntaxError", error.Message);
        }
    }

    public override XPathNavigator Clone() => new DomNavigator(window, _node, _attribute);

    public override bool IsSamePosition(XPathNavigator other) =>
        other is DomNavigator it && it._node == _node && it._attribute == _attribute;

    public override bool MoveTo(XPathNavigator other) => other is DomNavigator it && Go(it._node, it._attribute);

    public override bool MoveToFirstAttribute() => _attribute < 0 && _node is IElement { Attributes.Length: > 0 } && Go(_node, 0);

    public override bool MoveToNextAttribute() =>
        _attribute >= 0 && _attribute + 1 < ((IElement)_node).Attributes.Length && Go(_node, _attribute + 1);

    public override bool MoveToFirstChild() => _attribute < 0 && Go(Tree.Child(window, _node, 0, 1, isElement: false));

    public override bool MoveToNext() => _attribute < 0 && Go(Tree.Sibling(window, _node, 1));

    public override bool MoveToPrevious() => _attribute < 0 && Go(Tree.Sibling(window, _node, -1));

    public override bool MoveToParent() => Go(_attribute < 0 ? _node.Parent : _node);

    public override bool MoveToId(string id) => Go(NodeApi.ById(window, Tree.RootOf(_node), id));

    public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

    public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

    private bool Go(INode? target, int index = -1)
    {
        window.Tab.Budget.Check();
        (_node, _attribute) = target is null ? (_node, _attribute) : (target, index);
        return target is not null;
    }
}
