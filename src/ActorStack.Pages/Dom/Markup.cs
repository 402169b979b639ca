using System.Text;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using AngleSharp;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace ActorStack.Pages.Dom;

/// <summary>Turns markup into nodes and nodes into markup.</summary>
internal static class Markup
{
    private static readonly HashSet<string> Void =
        ["area", "base", "br", "col", "embed", "frame", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

    public static HtmlParser NewParser(ScriptWindow window, bool isScripting) => new(
        new HtmlParserOptions
        {
            IsScripting = isScripting,
            MaximumDepth = window.Tab.Page.Options.MaxDepth,
            OnCreated = (_, _) => window.Tab.Budget.Check(),
        },
        BrowsingContext.New(HtmlReader.Configuration));

    public static List<INode> ParseFragment(ScriptWindow window, string markup, IElement? context)
    {
        if (markup.AsSpan().IndexOfAny("<&\r\0") < 0)
        {
            return markup.Length == 0 ? [] : [window.Document.CreateTextNode(markup)];
        }

        // A stand-in of the context, because AngleSharp looks at the real one's ancestors and document.
        var standIn = window.Document.CreateElement(context?.NamespaceUri ?? NamespaceNames.HtmlUri, context?.LocalName ?? "body");
        var nodes = NewParser(window, window.RunsScripts).ParseFragment(markup, standIn);
        return nodes.Length == 0 ? [] : Tree.DetachChildren(nodes[0].Parent!);
    }

    /// <summary>As for <c>innerHTML</c>, whose scripts never run.</summary>
    public static IDocumentFragment ParseInert(ScriptWindow window, string markup, INode context, bool runsScripts = false)
    {
        var document = Tree.DocumentOf(context);
        var fragment = document.CreateDocumentFragment();
        ParseFragment(window, markup, (context as IShadowRoot)?.Host ?? context as IElement)
            .ForEach(node => ((Node)fragment).AddNode((Node)document.Adopt(node)));
        if (!runsScripts)
        {
            DisarmScripts(window, fragment);
        }

        return fragment;
    }

    public static void DisarmScripts(ScriptWindow window, INode root)
    {
        foreach (var script in root.ElementsInOrder().Where(element => element.LocalName == "script"))
        {
            window.Wrap(script).HasStarted = true;
        }
    }

    public static string Outer(ScriptWindow window, INode node) => Write(window, [node], isFlat: false);

    public static string Inner(ScriptWindow window, INode node) => Write(window, Tree.ContentOf(node).ChildNodes, isFlat: false);

    /// <summary>
    /// The document as it is shown: shadow trees in place of their hosts' children, and no script or what stands in for one.
    /// </summary>
    public static string Flatten(ScriptWindow window) => Write(window, window.Document.ChildNodes, isFlat: true);

    public static IEnumerable<INode> FlatChildren(INode node) => node switch
    {
        IElement { ShadowRoot: { } shadow } => shadow.ChildNodes,
        IElement { LocalName: "slot" } slot when Tree.AssignedTo(slot) is [_, ..] assigned => assigned,
        _ => node.ChildNodes,
    };

    // https://html.spec.whatwg.org/#serialising-html-fragments
    private static string Write(ScriptWindow window, IEnumerable<INode> nodes, bool isFlat)
    {
        var (text, pending) = (new StringBuilder(), new Stack<object>(nodes.Reverse()));
        while (pending.TryPop(out var next))
        {
            switch (next)
            {
                case IElement { LocalName: "script" or "template" } or IComment when isFlat:
                case IElement { LocalName: "noscript" } when isFlat && window.RunsScripts:
                    break;
                case IElement element:
                    var name = element.Prefix is { Length: > 0 } prefix ? $"{prefix}:{element.LocalName}" : element.LocalName;
                    text.Append('<').Append(name).AppendJoin("", element.Attributes.Select(each =>
                        $" {each.Name}=\"{Escape(each.Value).Replace("\"", "&quot;", StringComparison.Ordinal)}\""));
                    text.Append('>');
                    if (element is not IHtmlElement || !Void.Contains(name))
                    {
                        pending.Push($"</{name}>");
                        (isFlat ? FlatChildren(element) : Tree.ContentOf(element).ChildNodes).Reverse().ToList().ForEach(pending.Push);
                    }

                    break;
                case IText data:
                    var isRaw = data.Parent is IHtmlElement { LocalName: var tag }
                        && (tag is "script" or "style" or "xmp" or "iframe" or "noembed" or "noframes"
                            || (tag == "noscript" && window.RunsScripts));
                    text.Append(isRaw ? data.Data : Escape(data.Data));
                    break;
                default:
                    text.Append(next switch
                    {
                        IComment comment => $"<!--{comment.Data}-->",
                        IDocumentType type => $"<!DOCTYPE {type.Name}>",
                        _ => next as string,
                    });
                    break;
            }
        }

        return text.ToString();
    }

    private static string Escape(string text) => text.AsSpan().IndexOfAny("&<>\u00A0") < 0
        ? text
        : new StringBuilder(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\u00A0", "&nbsp;").ToString();
}
