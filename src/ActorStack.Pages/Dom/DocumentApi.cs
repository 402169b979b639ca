using ActorStack.Pages.Documents;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Principals;
using ActorStack.Web.Domains;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Jint.Runtime;

namespace ActorStack.Pages.Dom;

/// <summary><c>Document</c>. One that no window shows, as from <c>DOMParser</c>, has no cookies, location or parser.</summary>
internal static class DocumentApi
{
    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("Document", "Node") { Construct = NewDocument }
            .AsParent().WithSearches().WithHandlers($"{EventApi.ElementEvents} readystatechange visibilitychange").WithFactories()
            .WithWindow()
            .Property("documentElement", call => Dom(call).DocumentElement)
            .Property("scrollingElement", call => Dom(call).DocumentElement)
            .Property("doctype", call => Dom(call).Doctype)
            .Property("head", call => Dom(call).Head)
            .Property("body", call => Dom(call).Body, SetBody)
            .Property("title", call => TitleOf(Dom(call)), SetTitle)
            .Property("compatMode", call => Dom(call).CompatMode)
            .Property("contentType", call => call.Node is IHtmlDocument ? "text/html" : "application/xml")
            .Property("forms", call => NodeApi.Search(call, element => element.LocalName == "form"))
            .Property("images", call => NodeApi.Search(call, element => element.LocalName == "img"))
            .Property("scripts", call => NodeApi.Search(call, element => element.LocalName == "script"))
            .Property("embeds plugins", call => NodeApi.Search(call, element => element.LocalName == "embed"))
            .Property("anchors", call => NodeApi.Search(call, element => element.LocalName == "a" && element.HasAttribute("name")))
            .Property("links", call => NodeApi.Search(call, element => element.LocalName is "a" or "area" && element.HasAttribute("href")))
            .Method("getElementById", call => NodeApi.ById(call.Home, call.Node, call.Text(0)))
            .Method("getElementsByName", call =>
                call.Text(0) is var name ? NodeApi.Search(call, element => element.GetAttribute("name") == name) : null),
        new WebInterface("HTMLDocument", "Document"),
        new WebInterface("XMLDocument", "Document"),
    ];

    public static string TitleOf(IDocument document) =>
        string.Join(' ',
            (TitleElement(document)?.TextContent ?? "").Split([' ', '\t', '\n', '\f', '\r'], StringSplitOptions.RemoveEmptyEntries));

    private static IElement? TitleElement(IDocument document) =>
        document.ElementsInOrder().FirstOrDefault(element => element is IHtmlTitleElement);

    private static JsNode NewDocument(Call call) => call.Window.Wrap(Markup.NewParser(call.Window, isScripting: false).ParseDocument(""));

    private static JsEvent CreateEvent(Call call)
    {
        var asked = call.Text(0);
        var name = asked.Equals("HTMLEvents", StringComparison.OrdinalIgnoreCase) ? "Event" : Bindings.Find(asked.TrimEnd('s'));
        return name?.EndsWith("Event", StringComparison.Ordinal) == true
            ? EventApi.Construct(new Call(call.Window, call.Self, [""]), name)
            : throw call.Window.Error("NotSupportedError", $"{asked} is not a kind of event.");
    }

    private static IDocument Dom(Call call) => call.NodeAs<IDocument>();

    private static ScriptWindow? Shown(Call call) => call.Window.Tab.WindowOf(call.Node);

    private static WebInterface WithFactories(this WebInterface target) => target
        .Method("createElement", call =>
            Upgraded(call, Dom(call).CreateElement(call.Node is IHtmlDocument ? call.Text(0).ToLowerInvariant() : call.Text(0)), 1))
        .Method("createElementNS", call => Upgraded(call, Dom(call).CreateElement(call.OptionalText(0), call.Text(1)), 2))
        .Method("createTextNode createCDATASection", call => Dom(call).CreateTextNode(call.Text(0)))
        .Method("createComment", call => Dom(call).CreateComment(call.Text(0)))
        .Method("createProcessingInstruction", call => Dom(call).CreateProcessingInstruction(call.Text(0), call.Text(1)))
        .Method("createDocumentFragment", call => Dom(call).CreateDocumentFragment())
        .Method("createEvent", CreateEvent)
        .Method("importNode", call =>
        {
            var copy = Dom(call).Adopt(NodeApi.Clone(call.Window, call.NodeAt(0), call.Flag(1)));
            Shown(call)?.CustomElements.UpgradeAll(copy);
            return copy;
        })
        .Method("adoptNode", call =>
        {
            Tree.Remove(call.Window, call.NodeAt(0));
            return Dom(call).Adopt(call.NodeAt(0));
        });

    private static WebInterface WithWindow(this WebInterface target) => target
        .Property("defaultView", call => Shown(call))
        .Property("URL documentURI", call => Shown(call)?.Url.Href ?? "about:blank")
        .Property("location", call => Shown(call)?.Bindings.Library("$location"), call =>
            Shown(call)?.Engine.Global.Set("location", call[0]))
        .Property("referrer", call => Shown(call)?.Parsed.Response.Info is { } load
            ? Security.Loads.Referrers.Determine(load.Referrer, load.ReferrerPolicy, call.Home.Url) ?? ""
            : "")
        .Property("readyState", call => Shown(call)?.Parser.ReadyState ?? "complete")
        .Property("characterSet charset inputEncoding", call => Shown(call)?.Parsed.Encoding.Name ?? "UTF-8")
        .Property("currentScript", call => Shown(call)?.Scripts.Current)
        .Property("activeElement", call => Shown(call)?.Focus.SeenFrom(call.Node) ?? Dom(call).Body)
        .Property("domain", call => Shown(call)?.Principal is ContentPrincipal own ? own.Domain ?? own.Url.Host : "", SetDomain)
        .Property("cookie", ReadCookies, WriteCookie)
        .Command("write", call => Shown(call)?.Parser.Write(string.Concat(call.Arguments.Select(TypeConverter.ToString))))
        .Command("writeln", call => Shown(call)?.Parser.Write(string.Concat(call.Arguments.Select(TypeConverter.ToString)) + "\n"))
        .Command("close", call => Shown(call)?.Parser.Close())
        .Method("open", call =>
        {
            Shown(call)?.Parser.Open();
            return call.Self;
        });

    private static IElement Upgraded(Call call, IElement element, int options)
    {
        Shown(call)?.CustomElements.TryUpgrade(element, (call.Option(options, "is") as Jint.Native.JsString)?.ToString());
        return element;
    }

    private static ScriptWindow? WithCookies(Call call) => Shown(call) is { Principal: NullPrincipal }
        ? throw call.Window.Error("SecurityError", "A document with an opaque origin has no cookies.")
        : Shown(call);

    private static string ReadCookies(Call call) =>
        WithCookies(call) is { Tab: var tab } window ? tab.Budget.Wait(tab.Page.Loader.ReadCookiesAsync(window.Context)) : "";

    private static void WriteCookie(Call call)
    {
        if (WithCookies(call) is { Tab: var tab } window)
        {
            var written = tab.Page.Loader.WriteCookieAsync(window.Context, call.Text(0));
            tab.Budget.Wait(written.ContinueWith(task => task.Exception, TaskScheduler.Default));
        }
    }

    private static void SetDomain(Call call) => call.Home.Principal =
        (Shown(call) is { Context.Sandbox: Security.Loads.SandboxFlags.None, Principal: ContentPrincipal own } ? own : null)
            ?.WithDomain(call.Text(0), EffectiveTldService.Default)
        ?? throw call.Window.Error("SecurityError", $"This document may not set its domain to {call.Text(0)}.");

    private static void SetTitle(Call call)
    {
        var document = Dom(call);
        if ((TitleElement(document)
            ?? (document.Head is { } head ? Tree.Insert(call.Window, head, document.CreateElement("title"), null) : null)) is { } title)
        {
            Tree.SetText(call.Window, title, call.Text(0));
        }
    }

    private static void SetBody(Call call)
    {
        var old = Dom(call).Body;
        if (Tree.Insert(call.Window, Dom(call).DocumentElement, call.ElementAt(0), old) != old && old is not null)
        {
            Tree.Remove(call.Window, old);
        }
    }
}
