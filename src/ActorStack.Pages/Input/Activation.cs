using ActorStack.Pages.Dom;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Input;

/// <summary>What a click does to the nearest element that answers to one.</summary>
internal static class Activation
{
    /// <summary>Called before the click is dispatched. The result is called after it.</summary>
    public static Action? Begin(JsEvent click)
    {
        var element = click.Path.Take(click.Bubbles ? int.MaxValue : 1).Select(step => (step.Current as JsNode)?.Node).OfType<IElement>()
            .FirstOrDefault(each =>
                each.LocalName is "a" or "area" or "button" or "input" or "label" or "summary" or "select" or "textarea");
        if (element is null || Controls.IsDisabled(element) || click.Path[0].Current.Window.Tab.WindowOf(element) is not { } window)
        {
            return null;
        }

        return Controls.TypeOf(element) is "checkbox" or "radio"
            ? Toggle(window, (IHtmlInputElement)element, click)
            : () => Finish(window, click.IsCanceled ? null : element);
    }

    public static void AnnounceChange(ScriptWindow window, IElement control)
    {
        new JsEvent(window, "Event", "input") { Bubbles = true, IsComposed = true }.Dispatch(window.Wrap(control));
        JsEvent.Fire(window.Wrap(control), "change", bubbles: true);
    }

    /// <summary>Listeners see the new state, which is undone if one of them cancels the click.</summary>
    private static Action Toggle(ScriptWindow window, IHtmlInputElement input, JsEvent click)
    {
        var (wasChecked, previous) = (input.IsChecked, Controls.GroupOf(input).FirstOrDefault(each => each.IsChecked));
        Controls.SetChecked(window, input, Controls.TypeOf(input) == "radio" || !wasChecked);
        var isChange = input.IsChecked != wasChecked;
        return () =>
        {
            if (click.IsCanceled)
            {
                Controls.SetChecked(window, previous ?? input, previous is not null);
            }
            else if (isChange)
            {
                AnnounceChange(window, input);
            }
        };
    }

    private static void Finish(ScriptWindow window, IElement? element)
    {
        switch (element)
        {
            case { LocalName: "a" or "area" } when window.Resolve(element.GetAttribute("href")) is { } url
                && !element.HasAttribute("download"):
                window.Frames.Named(element.GetAttribute("target")).History.Navigate(url, window);
                break;
            case { LocalName: "label" } when Controls.ControlOf(element) is { } control:
                window.Focus.TryMove(control);
                Mouse.SendClick(window, control, isTrusted: true);
                break;
            case { LocalName: "summary", ParentElement: { LocalName: "details" } details }:
                Tree.SetAttribute(window, details, "open", details.HasAttribute("open") ? null : "");
                window.Tab.Loop.Post(window, () => JsEvent.Fire(window.Wrap(details), "toggle"));
                break;
            case not null when Controls.IsSubmitButton(element) && Controls.FormOf(element) is { } form:
                FormSubmission.Request(window, form, element);
                break;
            case not null when Controls.TypeOf(element) == "reset" && Controls.FormOf(element) is { } form:
                Controls.Reset(window, form);
                break;
        }
    }
}
