using System.Text;
using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Loading;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using Jint.Native;

namespace ActorStack.Pages.Scripts;

/// <summary>The frames in a window's document, and the objects through which its scripts see other windows.</summary>
internal sealed class Frames(ScriptWindow window)
{
    private static readonly WebUrl Blank = WebUrl.Parse("about:blank"), Inline = WebUrl.Parse("about:srcdoc");
    private static readonly MimeType Html = MimeType.Parse("text/html; charset=utf-8");

    private readonly Dictionary<IElement, ScriptWindow> _children = [];
    private readonly Dictionary<IElement, Task<PageResource>> _loads = [];
    private readonly Dictionary<object, WindowProxy> _proxies = [];

    public IReadOnlyDictionary<IElement, ScriptWindow> Children => _children;

    public List<IElement> Elements => [.. window.Document.ElementsInOrder().Where(IsFrame)];

    private int Depth => window.Parent is { } parent ? parent.Frames.Depth + 1 : 0;

    public static bool IsFrame(IElement element) => element.LocalName is "iframe" or "frame";

    /// <summary>The window in a frame. Until it has loaded something it is a blank one, which is made only when asked for.</summary>
    public ScriptWindow? WindowIn(IElement frame) =>
        _children.GetValueOrDefault(frame) ?? (Tree.IsConnected(frame) ? Show(frame, Made(frame, Blank, "")) : null);

    /// <summary>What stands for another window here. It stays the same when a frame navigates.</summary>
    public JsValue ProxyOf(ScriptWindow? target) => target is null ? JsValue.Null
        : target == window ? window.Engine.Global
        : _proxies.TryGetValue((object?)target.FrameElement ?? target, out var proxy) ? proxy
        : _proxies[(object?)target.FrameElement ?? target] = new WindowProxy(window, target);

    /// <summary>
    /// The window that a link's or form's <c>target</c> means. There are no new windows, so for one of those it is this one.
    /// </summary>
    public ScriptWindow Named(string? target) => target switch
    {
        "_top" => window.Top,
        "_parent" => window.Parent ?? window,
        _ => (string.IsNullOrEmpty(target) ? null : WindowApi.FindFrame(window, target)) ?? window,
    };

    public void Load(IElement frame)
    {
        if (frame.LocalName == "iframe" && frame.GetAttribute("srcdoc") is { } html)
        {
            Await(frame, Task.FromResult(Made(frame, Inline, "<!doctype html>" + html)));
        }
        else if (frame.GetAttribute("src") is { Length: > 0 } source
            && window.Resolve(source) is { Scheme: not ("about" or "javascript") } url)
        {
            Navigate(frame, url, null);
        }
        else
        {
            window.Tab.Loop.Post(window, () => JsEvent.Fire(window.Wrap(frame), "load"));
        }
    }

    public void Navigate(IElement frame, WebUrl url, ScriptRequest? form)
    {
        if (url.Scheme != "about" && !window.Context.AndAncestors().Any(around => around.Url.WithoutFragment() == url.WithoutFragment()))
        {
            Await(frame, window.Tab.Loads.StartAsync(url, InfoFor(frame) with { IsFormSubmission = form is not null }, form));
        }
    }

    public void Remove(IElement frame)
    {
        _loads.Remove(frame);
        if (_children.Remove(frame, out var child))
        {
            child.Close();
            window.Parser.TryComplete();
        }
    }

    public void CloseAll() => _children.Values.ToList().ForEach(child => child.Close());

    public void NoticeLoaded(ScriptWindow child)
    {
        if (child.Url != Blank)
        {
            JsEvent.Fire(window.Wrap(child.FrameElement!), "load");
        }

        window.Parser.TryComplete();
    }

    private LoadInfo InfoFor(IElement frame) =>
        window.InfoFor(ContentPolicyType.Subdocument, frame) with { SandboxFlags = SandboxTokens.Parse(frame.GetAttribute("sandbox")) };

    private PageResource Made(IElement frame, WebUrl url, string html) => new(url, InfoFor(frame), Html, Encoding.UTF8.GetBytes(html));

    private void Await(IElement frame, Task<PageResource> load)
    {
        _loads[frame] = load;
        window.Parser.DelayLoad(load, response =>
        {
            if (_loads.GetValueOrDefault(frame) == load && (response.Failure is not null || Show(frame, response) is null))
            {
                JsEvent.Fire(window.Wrap(frame), "load");
            }
        });
    }

    private ScriptWindow? Show(IElement frame, PageResource response)
    {
        if (Depth >= window.Tab.Page.Options.MaxFrameDepth || window.Tab.NewWindow(response, window, frame) is not { } child)
        {
            return null;
        }

        _children.GetValueOrDefault(frame)?.Close();
        _children[frame] = child;
        child.Parser.Run();
        return child;
    }
}
