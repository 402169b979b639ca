using ActorStack.Pages.Dom;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;

namespace ActorStack.Pages.Input;

/// <summary>Which element of a window takes the keyboard, and which processor may send it input.</summary>
internal sealed class Focus(ScriptWindow window)
{
    /// <summary>The value that the focused field had before it was first edited, or null if it has not been.</summary>
    private string? _valueBeforeEdits;

    public IElement? Element
    {
        get => field is not null && Tree.IsConnected(field) ? field : null;
        private set;
    }

    public TextInputProcessor? Owner { get; set; }

    public static bool IsFocusable(IElement element) => !Controls.IsDisabled(element)
        && (element.HasAttribute("tabindex") || Controls.TypeOf(element) is not ("" or "hidden" or "fieldset" or "output")
            || (element.LocalName is "a" or "area" && element.HasAttribute("href")) || element.LocalName is "summary" or "iframe");

    /// <summary>The focused element as a document or shadow root may see it.</summary>
    public IElement? SeenFrom(INode root)
    {
        var element = Element;
        while (element is not null && Tree.RootOf(element) is var own && own != root)
        {
            element = (own as IShadowRoot)?.Host;
        }

        return element;
    }

    public bool TryMove(IElement element)
    {
        var (previous, canMove) = (Element, IsFocusable(element) && Tree.IsConnected(element));
        if (canMove && element != previous)
        {
            Leave(previous, element);
            (Element, window.Tab.FocusedWindow) = (element, window);
            Announce(element, previous, "focus", "focusin");
        }

        return canMove;
    }

    public void Leave(IElement? element, IElement? next = null)
    {
        if (element is not null && element == Element)
        {
            Owner?.NoticeBlur();
            CommitEdits();
            Element = null;
            Announce(element, next, "blur", "focusout");
        }
    }

    public void NoticeEdit(string valueBefore) => _valueBeforeEdits ??= valueBefore;

    /// <summary>Fires <c>change</c> if editing has changed the field.</summary>
    public void CommitEdits()
    {
        if (Interlocked.Exchange(ref _valueBeforeEdits, null) is { } before && Element is { } field && Controls.ValueOf(field) != before)
        {
            JsEvent.Fire(window.Wrap(field), "change", bubbles: true);
        }
    }

    /// <summary>As the Tab key does, in tree order.</summary>
    public void MoveOn(bool isBackward)
    {
        var order = Tree.WithShadows(window.Document)
            .Where(each => each == Element
                || (IsFocusable(each) && each.GetAttribute("tabindex") is not ['-', ..] && window.Layout.IsRendered(each))).ToList();
        if (order.Count > 0)
        {
            var next = order[(Math.Max(order.IndexOf(Element!), isBackward ? 0 : -1) + (isBackward ? order.Count - 1 : 1)) % order.Count];
            window.Wrap(next).Selection = (0, int.MaxValue);
            TryMove(next);
        }
    }

    private void Announce(IElement element, IElement? other, string type, string bubblingType)
    {
        foreach (var name in new[] { type, bubblingType })
        {
            new JsEvent(window, "FocusEvent", name) { Bubbles = name == bubblingType, IsComposed = true }.With("relatedTarget", other)
                .Dispatch(window.Wrap(element));
        }
    }
}
