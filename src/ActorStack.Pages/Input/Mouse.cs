using ActorStack.Pages.Dom;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;

namespace ActorStack.Pages.Input;

internal static class Mouse
{
    /// <summary>Presses and releases the main button over an element. False if it is a disabled control.</summary>
    public static bool Click(ScriptWindow caller, IElement element)
    {
        var window = caller.Tab.WindowOf(element) ?? caller;
        if (Controls.IsDisabled(element))
        {
            return false;
        }

        Send("PointerEvent", "pointerover");
        Send("MouseEvent", "mouseover");
        Send("PointerEvent", "pointerdown");
        if (Send("MouseEvent", "mousedown") && !element.GetInclusiveAncestors().OfType<IElement>().Any(window.Focus.TryMove))
        {
            window.Focus.Leave(window.Focus.Element);
        }

        Send("PointerEvent", "pointerup");
        Send("MouseEvent", "mouseup");
        SendClick(window, element, isTrusted: true);
        return true;

        bool Send(string kind, string type) =>
            Make(window, kind, type).With("buttons", type.EndsWith("down", StringComparison.Ordinal) ? 1 : 0)
                .Dispatch(window.Wrap(element));
    }

    public static void SendClick(ScriptWindow window, IElement element, bool isTrusted)
    {
        if (!Controls.IsDisabled(element) && window.Wrap(element) is { IsBeingClicked: false } wrapper)
        {
            var click = Make(window, "PointerEvent", "click");
            (click.IsTrusted, wrapper.IsBeingClicked) = (isTrusted, true);
            click.Dispatch(wrapper);
            wrapper.IsBeingClicked = false;
        }
    }

    private static JsEvent Make(ScriptWindow window, string kind, string type) => JsEvent.FromUser(window, kind, type)
        .With("button", 0).With("which", 1).With("detail", 1).With("pointerType", "mouse").With("pointerId", 1).With("isPrimary", true);
}
