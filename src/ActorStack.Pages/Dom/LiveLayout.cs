using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Images;
using ActorStack.Rendering.Layout;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;
using SkiaSharp;

namespace ActorStack.Pages.Dom;

/// <summary>
/// Styles and boxes for scripts that ask, from the real engine on the page's renderer. Each answer after a change costs a whole pass,
/// so once they have taken a quarter of the page's time there, the last one is given again. Images and web fonts are not waited for.
/// </summary>
internal sealed class LiveLayout(ScriptWindow window)
{
    private FontSet? _fonts;
    private StyledDocument? _styles;
    private Dictionary<IElement, (SKRect Rect, BoxFragment First)>? _boxes;
    private SKSize _contentSize;
    private long _version = -1;

    public bool IsRationed { get; set; } = true;

    public float ScrollY { get; private set; }

    public SKSize Viewport => window.Parent?.Layout.BoxOf(window.FrameElement!)?.ContentBox.Size
        ?? new SKSize(window.Tab.Page.Options.Viewport.Width, window.Tab.Page.Options.Viewport.Height);

    public ComputedStyle? StyleOf(IElement element) => Tree.IsConnected(element) ? Styles().StyleOf(element) : null;

    public bool IsRendered(IElement element) => StyleOf(element) is { Display: not Display.None };

    public BoxFragment? BoxOf(IElement element) => Find(element)?.First;

    /// <summary>The border box, from the top of the document.</summary>
    public SKRect? RectOf(IElement element) => Find(element)?.Rect;

    public void ScrollTo(float y)
    {
        Boxes();
        var target = Math.Clamp(y, 0, Math.Max(0, _contentSize.Height - Viewport.Height));
        if (target != ScrollY)
        {
            ScrollY = target;
            window.Tab.Loop.Post(window, () => JsEvent.Fire(window.Wrap(window.Document), "scroll", bubbles: true));
        }
    }

    public IElement? OffsetParent(IElement element) => element.LocalName is "html" or "body" || !IsRendered(element)
        ? null
        : element.Ancestors<IElement>()
            .FirstOrDefault(above => above.LocalName is "body" or "td" or "th" or "table" || StyleOf(above)?.IsPositioned == true);

    /// <summary>One of <c>clientWidth</c> and its kin.</summary>
    public int Measure(IElement element, string name)
    {
        var isRoot = element == (window.Parsed.IsQuirky ? window.Document.Body : window.Document.DocumentElement);
        if (isRoot && name is "clientWidth" or "clientHeight")
        {
            return (int)(name == "clientWidth" ? Viewport.Width : Viewport.Height);
        }

        if (Find(element) is not var (rect, box))
        {
            return 0;
        }

        var inner = box.Kind == FragmentKind.Inline ? default : box.PaddingBox;
        var origin = name.StartsWith("offset", StringComparison.Ordinal) && OffsetParent(element) is { LocalName: not "body" } parent
            ? BoxOf(parent)?.PaddingBox : null;
        var overflow = isRoot
            ? SKRect.Union(SKRect.Create(_contentSize), SKRect.Create(Viewport))
            : box.Children.Aggregate(inner, (all, child) => SKRect.Union(all, child.Rect));
        return (int)MathF.Round(name switch
        {
            "clientWidth" => inner.Width,
            "clientHeight" => inner.Height,
            "clientLeft" => box.PaddingBox.Left - box.Rect.Left,
            "clientTop" => box.PaddingBox.Top - box.Rect.Top,
            "scrollWidth" => overflow.Width,
            "scrollHeight" => overflow.Height,
            "offsetWidth" => box.Kind == FragmentKind.Inline ? rect.Width : box.Rect.Width,
            "offsetHeight" => box.Kind == FragmentKind.Inline ? rect.Height : box.Rect.Height,
            "offsetLeft" => box.Rect.Left - (origin?.Left ?? 0),
            _ => box.Rect.Top - (origin?.Top ?? 0),
        });
    }

    private (SKRect Rect, BoxFragment First)? Find(IElement element) =>
        Tree.IsConnected(element) && Boxes().TryGetValue(element, out var found) ? found : null;

    private StyledDocument Styles()
    {
        var (tab, page) = (window.Tab, window.Tab.Page);
        if (_styles is null || (_version != tab.Version && !(IsRationed && tab.LayoutTime > page.Options.PaintTimeout / 4)))
        {
            _fonts ??= tab.Budget.Wait(page.OpenFontsAsync(window.Document.DocumentElement?.GetAttribute("lang")));
            var sheets = window.Sheets.Collect();
            var options = new StyleOptions(Viewport, window.BaseUrl.Href, _fonts)
            {
                Limits = new DocumentLimits(page.Options.MaxDepth, page.Options.MaxElements),
                ScriptsEnabled = window.RunsScripts,
            };
            (_styles, _boxes, _version) =
                (OnRenderer((_, timeout) => StyleResolver.Resolve(window.Document, sheets, options, timeout)), null, tab.Version);
        }

        return _styles;
    }

    private Dictionary<IElement, (SKRect Rect, BoxFragment First)> Boxes()
    {
        var styles = Styles();
        return _boxes ??= OnRenderer((_, timeout) =>
        {
            var tree = LayoutEngine.Run(styles, _fonts!, new DocumentImages(), timeout);
            var boxes = new Dictionary<IElement, (SKRect Rect, BoxFragment First)>();
            foreach (var (box, transform) in ElementBoxes.Walk(tree).Where(each => each.Fragment.Element is not null))
            {
                var rect = box.Rect;
                rect.Offset(transform.IsIdentity ? default : new SKPoint(transform.M41, transform.M42));
                boxes[box.Element!] =
                    boxes.TryGetValue(box.Element!, out var known) ? (SKRect.Union(known.Rect, rect), known.First) : (rect, box);
            }

            _contentSize = tree.ContentSize;
            return boxes;
        });
    }

    private T OnRenderer<T>(Func<RenderTools, CancellationToken, T> work)
    {
        var page = window.Tab.Page;
        return window.Tab.Budget.Wait(page.RunAsync((tools, timeout) =>
        {
            var start = page.Time.GetTimestamp();
            var result = work(tools, timeout);
            window.Tab.LayoutTime += page.Time.GetElapsedTime(start);
            return result;
        }));
    }
}
