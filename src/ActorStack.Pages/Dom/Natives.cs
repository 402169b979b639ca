using System.Security.Cryptography;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Security.Principals;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using Jint;
using Jint.Native;

namespace ActorStack.Pages.Dom;

/// <summary>
/// What the files of the library are given as <c>native</c>. A page can tamper with all that those files use, so every rule is enforced
/// here and none there: holding this object would give a script nothing more.
/// </summary>
internal static class Natives
{
    private const int MaxRandomBytes = 65536;

    public static WebInterface Members { get; } = new WebInterface("native")
        .Method("library", call => call.Window.Bindings.Library(call.Text(0)))
        .Method("keep", call => call.Window.Wrap(call.NodeAt(0)).Keep($"${call.Text(1)}", _ => call.Window.Engine.Call(call[2])))
        .Method("now", call => call.Window.Tab.Loop.Now)
        .Method("version", call => (double)call.Window.Tab.Version)
        .Method("userAgent", call => call.Window.Tab.Options.UserAgent)
        .Command("post", call => Post(call.Window, call[0]))
        .Command("beforeTimePasses", call => call.Window.BeforeTimePasses = call[0])
        .Command("report", call => call.Window.ReportError(call[0]))
        .Method("url", call => call.Window.Url.Href)
        .Method("resolve", call => call.Window.Resolve(call.Text(0))?.Href)
        .Method("parseUrl", call => !call.Has(1) ? WebUrl.TryParse(call.Text(0))?.Href
            : WebUrl.TryParse(call.Text(1)) is { } baseUrl ? WebUrl.TryParse(call.Text(0), baseUrl)?.Href : null)
        .Method("getUrlPart", call => UrlParts.All[call.Text(1)].Get(WebUrl.Parse(call.Text(0))))
        .Method("setUrlPart", call => UrlParts.All[call.Text(1)].Set(WebUrl.Parse(call.Text(0)), call.Text(2)).Href)
        .Method("encodeField", call => FormEncoding.Escape(call.Text(0), WebEncoding.Utf8))
        .Method("decodeField", call => PercentEncoding.DecodeToString(call.Text(0).Replace('+', ' ')))
        .Command("navigate", call => call.Window.History.Navigate(
            call.Window.Resolve(call.Text(0)) ?? throw call.Window.Error("SyntaxError", "The URL is malformed."), call.Window,
            call.Flag(1)))
        .Command("reload", call => call.Window.History.Load(call.Window.Url, call.Window, null))
        .Command("pushState", call => call.Window.History.PushState(call[0], call.OptionalText(1), call.Flag(2)))
        .Command("go", call => call.Window.History.Go(call.Integer(0)))
        .Method("history", call => new object[] { call.Window.History.Length, call.Window.History.State })
        .Method("encode", call => WebEncoding.Utf8.Encode(call.Text(0)))
        .Method("encodingOf", call => WebEncoding.ForLabel(call.Text(0))?.Name.ToLowerInvariant())
        .Method("decode", call => (WebEncoding.ForLabel(call.OptionalText(1)) ?? WebEncoding.Utf8).Decode(call[0].AsUint8Array()))
        .Method("random", call => RandomNumberGenerator.GetBytes(Math.Min(call.Integer(0), MaxRandomBytes)))
        .Method("digest", call => call.Text(0) is "SHA1" or "SHA256" or "SHA384" or "SHA512"
            ? CryptographicOperations.HashData(new HashAlgorithmName(call.Text(0)), call[1].AsUint8Array())
            : throw call.Window.Error("NotSupportedError", "The algorithm is not known."))
        .Method("xpath", call => DomNavigator.Evaluate(call.Window, call.NodeAt(1), call.Text(0)))
        .Method("collate", call => Collation.Compare(call.Text(0), call.Text(1), call[2]))
        .Method("load", ScriptFetch.Start)
        .Method("addBlob", AddBlob)
        .Command("removeBlob", call => call.Window.Tab.Loads.Blobs.Remove(call.Text(0)))
        .Method("storageKeys", call => Storage(call).Keys)
        .Method("storageGet", call => Storage(call).GetValueOrDefault(call.Text(1)))
        .Command("storageSet", SetStorage)
        .Method("parseHtml", call => ParseHtml(call.Window, call.Text(0)))
        .Method("parseXml", call => XmlDocuments.Parse(call.Window, call.Text(0)))
        .Method("parseFragment", call => Markup.ParseInert(call.Window, call.Text(0), call.NodeAt(1), runsScripts: true))
        .Method("markupOf", call => call.NodeAt(0) is IDocument or IDocumentFragment
            ? Markup.Inner(call.Window, call.NodeAt(0))
            : Markup.Outer(call.Window, call.NodeAt(0)))
        .Method("formEntries", call => FormEntries.Of(call.ElementAt(0), call.OptionalNode(1) as IElement)
            .Where(entry => !entry.IsFile).Select(entry => new[] { entry.Name, entry.Value }))
        .Method("rect", call => Home(call).Layout.RectOf(call.ElementAt(0)) is { } rect
            ? new[] { rect.Left, rect.Top - Home(call).Layout.ScrollY, rect.Width, rect.Height }
            : null)
        .Command("scrollTo", call => call.Window.Layout.ScrollTo((float)call.Number(0)))
        .Method("matchesMedia", call => MediaQuery.Matches(call.Text(0), call.Window.Layout.Viewport, scripting: true))
        .Method("supports", call => SupportsCondition.Holds(Tokenizer.Read(call.Text(0))))
        .Method("ruleStyle", call => JsStyle.OfRule(call.Window, call[0], call[1]))
        .Command("setSheet", call => Home(call).Sheets.Override(call.ElementAt(0), call.Text(1)))
        .Command("adoptSheets", call => Home(call).Sheets.Adopt(call.NodeAt(0), [.. Call.Items(call[1]).Select(text => text.ToString())]));

    private static ScriptWindow Home(Call call) => call.Window.Tab.WindowOf(call.NodeAt(0)) ?? call.Window;

    private static void Post(ScriptWindow window, JsValue callback) =>
        window.Tab.Loop.Post(window, () => window.Invoke(callback, JsValue.Undefined));

    private static IDocument ParseHtml(ScriptWindow window, string markup)
    {
        var document = Markup.NewParser(window, isScripting: false).ParseDocument(markup);
        Markup.DisarmScripts(window, document);
        return document;
    }

    private static string AddBlob(Call call)
    {
        var url = WebUrl.Parse($"blob:{call.Window.Principal.Origin}/{Guid.NewGuid()}");
        var (info, type) = (call.Window.InfoFor(Security.Loads.ContentPolicyType.Other), MimeType.TryParse(call.Text(1)));
        call.Window.Tab.Loads.Blobs[url.Href] = new PageResource(url, info, type, call[0].AsUint8Array())
        {
            Status = 200,
            Headers = type is null ? [] : [new("Content-Type", type.ToString())],
        };
        return url.Href;
    }

    private static OrderedDictionary<string, string> Storage(Call call) => call.Window.Principal is ContentPrincipal own
        ? call.Window.Tab.Storage.Of(own.Origin, call.Text(0) == "local" ? StorageArea.Local : StorageArea.Session)
        : throw call.Window.Error("SecurityError", "A document with an opaque origin has no storage.");

    private static void SetStorage(Call call)
    {
        if (call.OptionalText(2) is not { } value)
        {
            Storage(call).Remove(call.Text(1));
        }
        else if (!WebStorage.TrySet(Storage(call), call.Text(1), value))
        {
            throw call.Window.Error("QuotaExceededError", "The origin's storage is full.");
        }
    }
}
