using ActorStack.Pages.Input;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>The interfaces of HTML elements.</summary>
internal static class HtmlApi
{
    private const string Link = "href@ target download rel hreflang type referrerPolicy";
    private const string Plain = "application/x-www-form-urlencoded";
    private const string Field = "name disabled! required! autocomplete";
    private const string Typed = "placeholder readOnly! maxLength#-1 minLength#-1 dirName inputMode";
    private const string Bounds = "min max step pattern multiple! size#20";
    private const string Submitter = "formAction@ formMethod formEnctype formTarget formNoValidate!";

    /// <summary>
    /// The middle of the interface's name, its tags, and its reflected attributes as <see cref="Reflection"/> reads them.
    /// </summary>
    private static readonly (string Name, string Tags, string Reflected)[] Kinds =
    [
        ("Anchor", "a", $"{Link} name ping"),
        ("Area", "area", $"{Link} alt coords shape"),
        ("Audio", "audio", ""),
        ("Base", "base", "href@ target"),
        ("Body", "body", ""),
        ("BR", "br", ""),
        ("Button", "button", $"name disabled! value type:submit {Submitter}"),
        ("Canvas", "canvas", "width#300 height#150"),
        ("Data", "data", "value"),
        ("DataList", "datalist", ""),
        ("Details", "details", "open! name"),
        ("Dialog", "dialog", "open!"),
        ("Div", "div", "align"),
        ("DList", "dl", ""),
        ("Embed", "embed", "src@ type width height"),
        ("FieldSet", "fieldset", "name disabled!"),
        ("Font", "font", "color face size"),
        ("Form", "form", $"name target method:get enctype:{Plain} noValidate! acceptCharset=accept-charset autocomplete"),
        ("Frame", "frame", "src@ name"),
        ("FrameSet", "frameset", "cols rows"),
        ("Head", "head", ""),
        ("Heading", "h1 h2 h3 h4 h5 h6", "align"),
        ("HR", "hr", ""),
        ("Html", "html", ""),
        ("IFrame", "iframe", "src@ srcdoc name width height allow allowFullscreen! loading referrerPolicy frameBorder scrolling"),
        ("Image", "img", "src@ currentSrc=src@ srcset sizes alt name width#0 height#0 crossOrigin? useMap loading decoding referrerPolicy"),
        ("Input", "input", $"{Field} {Typed} {Submitter} defaultValue=value defaultChecked=checked! {Bounds} accept alt src@"),
        ("Label", "label", "htmlFor=for"),
        ("Legend", "legend", ""),
        ("LI", "li", "value#0"),
        ("Link", "link", $"{Link} media as crossOrigin? integrity disabled! charset"),
        ("Map", "map", "name"),
        ("Media", "", "src@ autoplay! loop! controls! preload crossOrigin? defaultMuted=muted!"),
        ("Menu", "menu", ""),
        ("Meta", "meta", "name content httpEquiv=http-equiv media"),
        ("Meter", "meter", "value#0 min#0 max#1"),
        ("Mod", "ins del", "cite@ dateTime"),
        ("Object", "object", "data@ type name width height"),
        ("OList", "ol", "start#1 reversed! type"),
        ("OptGroup", "optgroup", "label disabled!"),
        ("Option", "option", "disabled! defaultSelected=selected!"),
        ("Output", "output", "name"),
        ("Paragraph", "p", "align"),
        ("Picture", "picture", ""),
        ("Pre", "pre", ""),
        ("Progress", "progress", "value#0 max#1"),
        ("Quote", "q blockquote", "cite@"),
        ("Script", "script", "src@ type defer! noModule! charset crossOrigin? integrity referrerPolicy"),
        ("Select", "select", $"{Field} multiple! size#0"),
        ("Slot", "slot", "name"),
        ("Source", "source", "src@ srcset sizes type media"),
        ("Span", "span", ""),
        ("Style", "style", "media type disabled!"),
        ("Table", "table", "border width"),
        ("TableCaption", "caption", ""),
        ("TableCell", "td th", "colSpan#1 rowSpan#1 headers scope align width"),
        ("TableCol", "col colgroup", "span#1"),
        ("TableRow", "tr", ""),
        ("TableSection", "thead tbody tfoot", ""),
        ("Template", "template", ""),
        ("TextArea", "textarea", $"{Field} {Typed} rows#2 cols#20 wrap"),
        ("Time", "time", "dateTime"),
        ("Title", "title", ""),
        ("Track", "track", "src@ kind srclang label default!"),
        ("UList", "ul", ""),
        ("Unknown", "", ""),
        ("Video", "video", "poster@ width#0 height#0 playsInline!"),
    ];

    private static readonly Dictionary<string, string> ByTag =
        Kinds.SelectMany(kind =>
            kind.Tags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(tag => (tag, $"HTML{kind.Name}Element"))).ToDictionary();

    public static string InterfaceOf(IElement element) => element.NamespaceUri switch
    {
        var space when space == NamespaceNames.HtmlUri => ByTag.GetValueOrDefault(element.LocalName, "HTMLElement"),
        var space when space == NamespaceNames.SvgUri =>
            element.LocalName switch { "svg" => "SVGSVGElement", "a" => "SVGAElement", _ => "SVGGraphicsElement" },
        var space => space == NamespaceNames.MathMlUri ? "MathMLElement" : "Element",
    };

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("HTMLElement", "Element") { Construct = CustomElements.Construct }
            .Reflect("title lang dir hidden! inert! autofocus! accessKey contentEditable:inherit popover?")
            .Property("innerText", call => InnerText.Of(call.Home, call.Element), SetInnerText)
            .Property(
                "tabIndex",
                call => int.TryParse(call.Element.GetAttribute("tabindex"), out var index) ? index
                    : Focus.IsFocusable(call.Element) ? 0 : -1,
                call => Tree.SetAttribute(call.Window, call.Element, "tabindex", call.Text(0)))
            .Command("click", call => Mouse.SendClick(call.Home, call.Element, isTrusted: false)),
        .. Kinds.Select(kind => AddMembers(
            kind.Name,
            new WebInterface($"HTML{kind.Name}Element", kind.Name is "Audio" or "Video" ? "HTMLMediaElement" : "HTMLElement")
            {
                Construct = CustomElements.Construct,
            }.Reflect(kind.Reflected))),
    ];

    private static WebInterface AddMembers(string kind, WebInterface target) => kind switch
    {
        "Anchor" or "Area" =>
            target.WithText().Method("toString", call => HrefOf(call)?.Href ?? "")
                .WithUrlParts(HrefOf, (call, url) => Tree.SetAttribute(call.Window, call.Element, "href", url.Href)),
        "Title" => target.WithText(),
        "Script" => target.WithText().Property("async", call => call.Element.HasAttribute("async"), call =>
        {
            call.Wrapper.KeepsOrder = true;
            Tree.SetAttribute(call.Window, call.Element, "async", call.Flag(0) ? "" : null);
        }),
        "Template" => target.Property("content", call => call.NodeAs<IHtmlTemplateElement>().Content),
        "Slot" => target
            .Method("assignedNodes", call => Assigned(call.Element, call.Flag(0, "flatten")))
            .Method("assignedElements", call => Assigned(call.Element, call.Flag(0, "flatten")).OfType<IElement>()),
        "IFrame" or "Frame" => target
            .Property("contentWindow", call => call.Home.Frames.WindowIn(call.Element))
            .Property("contentDocument", call =>
                call.Home.Frames.WindowIn(call.Element) is { } inner && call.Window.Tab.Security.Subsumes(inner.Principal)
                    ? inner.Document
                    : null),
        _ => FormApi.AddMembers(kind, target),
    };

    private static Web.Urls.WebUrl? HrefOf(Call call) => call.Home.Resolve(call.Element.GetAttribute("href"));

    private static WebInterface WithText(this WebInterface target) =>
        target.Property("text", call => call.Node.TextContent, call => Tree.SetText(call.Window, call.Node, call.Text(0)));

    private static IEnumerable<INode> Assigned(IElement slot, bool isFlattened) => !isFlattened
        ? Tree.AssignedTo(slot)
        : Markup.FlatChildren(slot).SelectMany(node => node is IElement { LocalName: "slot" } inner ? Assigned(inner, true) : [node]);

    private static void SetInnerText(Call call)
    {
        var (document, lines) = (call.Node.Owner!, call.Content(0).ReplaceLineEndings("\n").Split('\n'));
        Tree.ReplaceAll(call.Window, call.Node,
            lines.SelectMany(line => new INode[] { document.CreateElement("br"), document.CreateTextNode(line) })
            .Skip(1).Where(node => node is not IText { Length: 0 }));
    }
}
