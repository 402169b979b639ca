using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;
using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>What elements do when they enter or leave a live document, or when an attribute changes.</summary>
internal static class Reactions
{
    public static void ToChildren(ScriptWindow window, INode parent, List<INode> added, List<INode> removed)
    {
        foreach (var element in ElementsOf(removed))
        {
            window.BaseVersion += element.LocalName == "base" ? 1 : 0;
            if (Frames.IsFrame(element))
            {
                window.Frames.Remove(element);
            }

            window.CustomElements.Notify(element, "disconnectedCallback");
        }

        var elements = ElementsOf(added);
        elements.ForEach(window.Names.Add);
        elements.ForEach(element => Connect(window, element));
        if (parent is IElement { LocalName: "script" } script)
        {
            Start(window, script);
        }

        NoticeSlots(window, parent, added.Concat(removed), elements);
    }

    public static void ToAttribute(ScriptWindow caller, IElement element, string name, string? old, string? value)
    {
        var wrapper = caller.Tab.Wrappers.GetValueOrDefault(element);
        if (name.StartsWith("on", StringComparison.Ordinal))
        {
            wrapper?.ForgetHandler(name[2..]);
        }
        else if (name is "id" or "name" or "src" or "srcdoc" or "href" or "rel" && caller.Tab.WindowOf(element) is { } window)
        {
            var isConnected = Tree.IsConnected(element);
            if (name is "id" or "name" && isConnected)
            {
                window.Names.Add(element);
            }
            else if (name is not ("id" or "name") && (isConnected || element.LocalName == "img"))
            {
                Start(window, element);
            }
        }

        if (wrapper?.Definition?.Observed.Contains(name) == true)
        {
            wrapper.Window.CustomElements.Notify(element, "attributeChangedCallback", name, old, value, null);
        }
    }

    private static List<IElement> ElementsOf(List<INode> nodes) => [.. nodes.Where(node => node is IElement).SelectMany(Tree.WithShadows)];

    private static void Connect(ScriptWindow window, IElement element)
    {
        if (!window.CustomElements.TryUpgrade(element) && Tree.IsConnected(element))
        {
            window.CustomElements.Notify(element, "connectedCallback");
        }

        Start(window, element);
    }

    private static void Start(ScriptWindow window, IElement element)
    {
        switch (element.LocalName)
        {
            case "script" when !window.Wrap(element).HasStarted:
                window.Scripts.Prepare(element, isFromParser: false);
                break;
            case "iframe" or "frame":
                window.Frames.Load(element);
                break;
            case "base":
                window.BaseVersion++;
                break;
            case "link" when element.HasLinkType("stylesheet"):
                window.Parser.DelayLoad(window.Sheets.Load(element), sheet =>
                    JsEvent.Fire(window.Wrap(element), sheet is null ? "error" : "load"));
                break;
            case "link" when element.HasLinkType("preload") || element.HasLinkType("modulepreload"):
            case "style":
                window.Tab.Loop.Post(window, () => JsEvent.Fire(window.Wrap(element), "load"));
                break;
            case "img" when element.HasAttribute("src") && window.RunsScripts:
                window.Tab.Loop.Post(window, () => LoadImage(window, element));
                break;
            case "meta" when element.GetAttribute("content") is { Length: > 0 } content:
                window.Context =
                    (element.GetAttribute("http-equiv")?.ToLowerInvariant(), element.GetAttribute("name")?.ToLowerInvariant()) switch
                    {
                        ("content-security-policy", _) when element.ParentElement?.LocalName == "head" =>
                            window.Context.WithMetaPolicy(content),
                        (_, "referrer") => window.Context.WithMetaReferrer(content),
                        _ => window.Context,
                    };
                break;
        }
    }

    /// <summary>Scripts wait for an image only if one of them listens to it.</summary>
    private static void LoadImage(ScriptWindow window, IElement image)
    {
        var wrapper = window.Tab.Wrappers.GetValueOrDefault(image);
        if ((image.HasAttribute("onload") || image.HasAttribute("onerror")
            || wrapper?.ListenersOf("load").Length + wrapper?.ListenersOf("error").Length > 0)
            && image.GetAttribute("src") is { Length: > 0 } source && window.Resolve(source) is { } url)
        {
            window.Parser.DelayLoad(
                window.Tab.Loads.StartAsync(url, window.InfoFor(ContentPolicyType.Image, image)),
                response => JsEvent.Fire(window.Wrap(image), ModuleMap.ProblemOf(response) is null && response.Type is { IsImage: true }
                    ? "load" : "error"));
        }
    }

    private static void NoticeSlots(ScriptWindow window, INode parent, IEnumerable<INode> changed, List<IElement> connected)
    {
        var names = parent is IElement { ShadowRoot: not null }
            ? changed.Select(node => (node as IElement)?.GetAttribute("slot") ?? "").ToList() : [];
        var slots = connected.Where(element => element.LocalName == "slot" && Tree.AssignedTo(element).Count > 0).Concat(
            names.Count == 0 ? [] : ((IElement)parent).ShadowRoot!.ElementsInOrder()
                .Where(slot => slot.LocalName == "slot" && names.Contains(slot.GetAttribute("name") ?? "")));
        foreach (var slot in slots)
        {
            window.Tab.Loop.Post(window, () => JsEvent.Fire(window.Wrap(slot), "slotchange", bubbles: true));
        }
    }
}
