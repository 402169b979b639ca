using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using ActorStack.Security.Loads;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// Brings a document to life. It has been parsed whole, within the limits of any page; here whatever follows a script is taken out
/// and put back in order, so that each script sees only what precedes it, and what it writes goes where it stands.
/// </summary>
internal sealed partial class DocumentParser(ScriptWindow window)
{
    private const int MaxWriteDepth = 20;

    private readonly Dictionary<INode, Queue<INode>> _withheld = new(ReferenceEqualityComparer.Instance);
    private readonly StringBuilder _written = new();
    private List<IElement> _toPreload = [];
    private INode? _insertionParent;
    private int _writeDepth, _blockers;
    private bool _isOpen;

    public string ReadyState { get; private set; } = "loading";

    public void Run()
    {
        var root = window.Document.DocumentElement;
        AttachDeclaredShadows(root);
        _toPreload = window.RunsScripts ? [.. root.ElementsInOrder().Where(element => element.LocalName == "script")] : [];
        Tree.Detach(root);
        Withhold(root);
        Feed(window.Document, root);
        Advance("interactive");
        window.Scripts.RunDeferred();
        new JsEvent(window, "Event", "DOMContentLoaded") { Bubbles = true }.Dispatch(window.Wrap(window.Document));
        TryComplete();
    }

    /// <summary>Runs a task after a load, and holds the window's <c>load</c> event back until then.</summary>
    public void DelayLoad<T>(Task<T> load, Action<T> work)
    {
        _blockers++;
        window.Tab.Loop.After(window, load, result =>
        {
            _blockers--;
            TryComplete();
            work(result);
        });
    }

    /// <summary>Fires <c>load</c> in a task, if by then nothing holds it back.</summary>
    public void TryComplete() => window.Tab.Loop.Post(window, Complete);

    public void Write(string markup)
    {
        if (_insertionParent is null && !_isOpen)
        {
            // As in browsers, a late external script may not wipe the document out.
            if (window.Scripts.Current?.HasAttribute("src") == true)
            {
                return;
            }

            Open();
        }

        // Markup that leaves elements open, or that has to wait for a script, is taken when the writer has finished.
        var text = _written.Append(markup).ToString();
        if (!_isOpen && text.AsSpan().TrimEnd() is [.., '>'] && StartTags().Count(text) <= EndTags().Count(text)
            && !ExternalScript().IsMatch(text))
        {
            Flush();
        }
    }

    public void Open()
    {
        if (_insertionParent is null && !_isOpen)
        {
            _isOpen = true;
            Tree.ReplaceAll(window, window.Document.Body ?? window.Document.DocumentElement, []);
            window.Tab.Loop.Post(window, Close);
        }
    }

    public void Close()
    {
        if (_isOpen)
        {
            (_isOpen, _insertionParent) = (false, window.Document.Body ?? window.Document.DocumentElement);
            Flush();
            _insertionParent = null;
        }
    }

    /// <summary>Puts back what is still withheld, without running anything.</summary>
    public void Abandon()
    {
        foreach (var (parent, children) in _withheld)
        {
            while (children.TryDequeue(out var child))
            {
                ((Node)parent).AddNode((Node)child);
            }
        }
    }

    private void AttachDeclaredShadows(INode root)
    {
        foreach (var template in root.ElementsInOrder().OfType<IHtmlTemplateElement>().ToList())
        {
            if (template.GetAttribute("shadowrootmode") is "open" or "closed" && template.ParentElement is { ShadowRoot: null } host)
            {
                Tree.Detach(template);
                AttachDeclaredShadows(template.Content);
                var shadow = Tree.AttachShadow(window, host, template.GetAttribute("shadowrootmode")!);
                shadow.IsDeclared = true;
                Tree.Insert(window, shadow.Node, template.Content, null);
            }
        }
    }

    /// <summary>Takes the children out of each element that has a script somewhere inside.</summary>
    private void Withhold(INode root)
    {
        foreach (var script in Tree.Inclusive(root).Where(element => element.LocalName == "script").ToList())
        {
            window.Wrap(script).HasStarted = true;
            for (var parent = script.Parent; parent is not null && _withheld.TryAdd(parent, []); parent = parent.Parent)
            {
            }
        }

        foreach (var (parent, children) in _withheld.Where(entry =>
            entry.Value.Count == 0 && entry.Key.HasChildNodes && Tree.Contains(root, entry.Key)).ToList())
        {
            foreach (var child in parent.ChildNodes.ToList())
            {
                children.Enqueue(child);
            }

            Tree.DetachChildren(parent);
        }
    }

    private void Feed(INode parent, INode node)
    {
        Tree.Insert(window, parent, node, null);
        if (node is IElement { LocalName: "script" } script)
        {
            RunScript(parent, script);
        }

        while (_withheld.TryGetValue(node, out var children) && children.TryDequeue(out var child))
        {
            Feed(node, child);
        }
    }

    private void RunScript(INode parent, IElement script)
    {
        // A policy in a meta element that is still to come must not be got around by loading early.
        if (window.Context.Csp.Policies.Length >= window.Parsed.Context.Csp.Policies.Length && window.BaseUrl == window.Parsed.BaseUrl)
        {
            _toPreload.ForEach(window.Scripts.Preload);
            _toPreload.Clear();
        }

        if (window.Tab.Security.Depth == 0)
        {
            window.Tab.Checkpoint();
        }

        var outer = _insertionParent;
        _insertionParent = parent;
        window.Scripts.Prepare(script, isFromParser: true);
        Flush();
        _insertionParent = outer;
    }

    private void Flush()
    {
        var (markup, parent) = (_written.ToString(), _insertionParent!);
        _written.Clear();
        if (markup.Length == 0 || _writeDepth >= MaxWriteDepth)
        {
            return;
        }

        _writeDepth++;
        var inHead = parent is IElement { LocalName: "head" };
        foreach (var node in Markup.ParseFragment(window, markup, inHead ? null : parent as IElement))
        {
            Withhold(node);
            if (inHead && node is not IElement { LocalName: "script" or "link" or "style" or "meta" or "title" or "base" }
                && FutureBody() is { } body)
            {
                _withheld[body] = new Queue<INode>([node, .. _withheld.GetValueOrDefault(body) ?? [], .. Tree.DetachChildren(body)]);
            }
            else
            {
                Feed(parent, node);
            }
        }

        _writeDepth--;
    }

    private INode? FutureBody() =>
        _withheld.GetValueOrDefault(window.Document.DocumentElement)?.FirstOrDefault(node => node is IHtmlBodyElement);

    private void Advance(string state)
    {
        ReadyState = state;
        JsEvent.Fire(window.Wrap(window.Document), "readystatechange");
    }

    private void Complete()
    {
        if (_blockers > 0 || ReadyState != "interactive"
            || window.Frames.Children.Values.Any(child => child.Parser.ReadyState != "complete"))
        {
            return;
        }

        Advance("complete");
        JsEvent.Fire(window.Target, "load");
        new JsEvent(window, "PageTransitionEvent", "pageshow").Dispatch(window.Target);
        window.Parent?.Frames.NoticeLoaded(window);
        if (window is { Parsed.RefreshTarget: { } target, Parent: null }
            && window.Context.CheckSandbox(SandboxFlags.AutomaticFeatures, "refresh") is null)
        {
            window.History.Navigate(target, window);
        }
    }

    [GeneratedRegex(@"<(?!(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)\b)[a-z]", RegexOptions.IgnoreCase)]
    private static partial Regex StartTags();

    [GeneratedRegex("</[a-z]", RegexOptions.IgnoreCase)]
    private static partial Regex EndTags();

    [GeneratedRegex(@"<script[^<>]*\ssrc", RegexOptions.IgnoreCase)]
    private static partial Regex ExternalScript();
}
