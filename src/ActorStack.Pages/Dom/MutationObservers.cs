using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;

namespace ActorStack.Pages.Dom;

/// <summary>Tells the <c>MutationObserver</c>s of a window's nodes what has changed.</summary>
internal sealed class MutationObservers(ScriptWindow window)
{
    private bool _isUsed;

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("MutationObserver") { Construct = call => new Observer(call.Window, call[0]) }
            .Command("observe", Observe)
            .Command("disconnect", call => call.As<Observer>().Disconnect())
            .Method("takeRecords", call => call.As<Observer>().Take()),
        new WebInterface("MutationRecord"),
    ];

    public void NoticeChildren(INode parent, List<INode> added, List<INode> removed, int index) =>
        Notice(parent, "childList", null, null, !_isUsed
            ? default
            : (added, removed, At(parent, index - 1), At(parent, index + added.Count)));

    public void NoticeAttribute(IElement element, string name, string? old) => Notice(element, "attributes", name, old, default);

    public void NoticeData(INode node, string old) => Notice(node, "characterData", null, old, default);

    private static INode? At(INode parent, int index) => index >= 0 && index < parent.ChildNodes.Length ? parent.ChildNodes[index] : null;

    private static void Observe(Call call)
    {
        var (observer, target) = (call.As<Observer>(), call.Window.Wrap(call.NodeAt(0)));
        string[] names =
            ["childList", "attributes", "characterData", "subtree", "attributeOldValue", "characterDataOldValue", "attributeFilter"];
        var options = names.Where(name => call.Flag(1, name)).ToHashSet();
        options.UnionWith(options.Contains("attributeOldValue") || options.Contains("attributeFilter") ? ["attributes"] : []);
        options.UnionWith(options.Contains("characterDataOldValue") ? ["characterData"] : []);
        var filter = options.Contains("attributeFilter")
            ? Call.Items(call.Option(1, "attributeFilter")).Select(name => name.ToString()).ToHashSet() : null;
        (target.Registrations ??= []).RemoveAll(known => known.Observer == observer);
        target.Registrations.Add(new Registration(observer, options, filter));
        observer.Targets.Add(target);
        (call.Window.Tab.WindowOf(target.Node) ?? call.Window).Observers._isUsed = true;
    }

    private void Notice(
        INode target, string type, string? attribute, string? old,
        (List<INode>? Added, List<INode>? Removed, INode? Before, INode? After) children)
    {
        HashSet<Observer>? told = null;
        for (var node = _isUsed ? target : null; node is not null; node = node.Parent)
        {
            foreach (var (observer, options, filter) in window.Tab.Wrappers.GetValueOrDefault(node)?.Registrations ?? [])
            {
                if (options.Contains(type) && (node == target || options.Contains("subtree"))
                    && (attribute is null || filter?.Contains(attribute) != false) && (told ??= []).Add(observer))
                {
                    var record = window.Bindings.Record(
                        ("type", type), ("target", target), ("attributeName", attribute), ("attributeNamespace", null),
                        ("oldValue", options.Contains(attribute is null ? "characterDataOldValue" : "attributeOldValue") ? old : null),
                        ("addedNodes", Collections.Fixed(window, children.Added ?? [])),
                        ("removedNodes", Collections.Fixed(window, children.Removed ?? [])),
                        ("previousSibling", children.Before), ("nextSibling", children.After));
                    record.Prototype = window.Bindings.Prototype("MutationRecord");
                    observer.Add(record);
                }
            }
        }
    }

    internal sealed record Registration(Observer Observer, HashSet<string> Options, HashSet<string>? Filter);

    internal sealed class Observer(ScriptWindow window, JsValue callback) : ObjectInstance(window.Engine)
    {
        private List<JsValue> _records = [];

        public HashSet<JsNode> Targets { get; } = new(ReferenceEqualityComparer.Instance);

        public void Add(JsValue record)
        {
            _records.Add(record);
            if (_records.Count == 1)
            {
                window.Bindings.CallLibrary("queueMicrotask", window.Bindings.Function("", _ =>
                    _records.Count == 0 ? null : Engine.Call(callback, this, [window.Bindings.ToScript(Take()), this])));
            }
        }

        public List<JsValue> Take() => Interlocked.Exchange(ref _records, []);

        public void Disconnect()
        {
            Targets.ToList().ForEach(target => target.Registrations!.RemoveAll(known => known.Observer == this));
            Targets.Clear();
            Take();
        }
    }
}
