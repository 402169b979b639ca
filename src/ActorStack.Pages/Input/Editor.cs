using System.Globalization;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;

namespace ActorStack.Pages.Input;

/// <summary>What keys do by default: they edit the focused field, move the focus, click and submit.</summary>
internal static class Editor
{
    public static bool IsEditable(IElement? element) =>
        element is not null && Controls.IsTextField(element) && !element.HasAttribute("readonly") && !Controls.IsDisabled(element);

    public static (int Start, int End) SelectionOf(JsNode field)
    {
        var length = Controls.ValueOf((IElement)field.Node).Length;
        var end = Math.Clamp(field.Selection?.End ?? length, 0, length);
        return (Math.Clamp(field.Selection?.Start ?? length, 0, end), end);
    }

    public static bool SendInputEvent(JsNode field, string type, string inputType, string? data, bool isComposing) =>
        JsEvent.FromUser(field.Window, "InputEvent", type, isCancelable: type == "beforeinput" && !isComposing)
            .With("inputType", inputType).With("data", data).With("isComposing", isComposing).Dispatch(field);

    /// <summary>Replaces part of a field's value, and leaves the caret after it or <paramref name="caret"/> characters into it.</summary>
    public static void Replace(JsNode field, (int Start, int End) range, string text, int? caret = null)
    {
        var value = Controls.ValueOf((IElement)field.Node);
        var (start, end) = (Math.Min(range.Start, value.Length), Math.Min(range.End, value.Length));
        field.Window.Focus.NoticeEdit(value);
        Controls.SetValue(field.Window, (IElement)field.Node, value[..start] + text + value[end..]);
        field.Selection = (start + (caret ?? text.Length), start + (caret ?? text.Length));
    }

    /// <summary>As much of a text as <c>maxlength</c> leaves room for in place of a range.</summary>
    public static string Fit(JsNode field, (int Start, int End) range, string text)
    {
        var element = (IElement)field.Node;
        var room = int.TryParse(element.GetAttribute("maxlength"), CultureInfo.InvariantCulture, out var most) && most >= 0
            ? Math.Max(0, most - Controls.ValueOf(element).Length + range.End - range.Start)
            : text.Length;
        return room >= text.Length ? text : text[..(room > 0 && char.IsHighSurrogate(text[room - 1]) ? room - 1 : room)];
    }

    /// <summary>The default action of a key that no listener has consumed. False if it has none here.</summary>
    public static bool Act(ScriptWindow window, KeyStroke key, ModifierState modifiers)
    {
        var element = window.Focus.Element;
        if (key.Key == "Tab")
        {
            window.Focus.MoveOn(isBackward: modifiers.IsActive("Shift"));
        }
        else if (key.Key == "Enter" && element is { LocalName: "a" or "button" or "summary" or "input" })
        {
            window.Focus.CommitEdits();
            if (element.LocalName == "input" && Controls.TypeOf(element) is not ("submit" or "image" or "reset" or "button"))
            {
                FormSubmission.SubmitImplicitly(window, element);
            }
            else
            {
                Mouse.SendClick(window, element, isTrusted: true);
            }
        }
        else
        {
            return IsEditable(element) && Edit(window.Wrap(element!), key, modifiers);
        }

        return true;
    }

    /// <summary>The space bar clicks when it is released.</summary>
    public static void ActOnRelease(ScriptWindow window, KeyStroke key)
    {
        if (key.Key == " " && window.Focus.Element is { } element
            && Controls.TypeOf(element) is "checkbox" or "radio" or "submit" or "reset" or "button")
        {
            Mouse.SendClick(window, element, isTrusted: true);
        }
    }

    private static bool Edit(JsNode field, KeyStroke key, ModifierState modifiers)
    {
        var (value, (start, end)) = (Controls.ValueOf((IElement)field.Node), SelectionOf(field));
        var before = start < end ? start : StringInfo.ParseCombiningCharacters(value[..start]).LastOrDefault();
        var after = start < end ? end : end + StringInfo.GetNextTextElementLength(value.AsSpan(end));
        return key.Key switch
        {
            "Enter" => Change(field, "insertLineBreak", null, "\n"),
            "Backspace" => before < end && Change(field, "deleteContentBackward", (before, end), ""),
            "Delete" => start < after && Change(field, "deleteContentForward", (start, after), ""),
            "ArrowLeft" => Select(before, modifiers.IsActive("Shift") ? end : before),
            "ArrowRight" => Select(modifiers.IsActive("Shift") ? start : after, after),
            "Home" => Select(0, modifiers.IsActive("Shift") ? end : 0),
            "End" => Select(modifiers.IsActive("Shift") ? start : value.Length, value.Length),
            "a" or "A" when modifiers.IsShortcut => Select(0, value.Length),
            _ => key.IsPrintable && !modifiers.IsShortcut && Change(field, "insertText", null, key.Key),
        };

        bool Select(int from, int to) => (field.Selection = (from, to)) is not null;
    }

    private static bool Change(JsNode field, string inputType, (int, int)? range, string text)
    {
        var data = inputType == "insertText" ? text : null;
        if (SendInputEvent(field, "beforeinput", inputType, data, isComposing: false) && (range ?? SelectionOf(field)) is var replaced
            && Fit(field, replaced, text) is var fitting && (fitting.Length > 0 || text.Length == 0))
        {
            Replace(field, replaced, fitting);
            SendInputEvent(field, "input", inputType, data, isComposing: false);
        }

        return true;
    }
}
