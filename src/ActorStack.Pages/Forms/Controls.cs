using ActorStack.Pages.Documents;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Forms;

/// <summary>The state of form controls: whose they are, their values, and what is checked or selected.</summary>
internal static class Controls
{
    public static string TypeOf(IElement control) => (control.LocalName, control.GetAttribute("type")?.ToLowerInvariant()) switch
    {
        ("input", var type) =>
            type is "hidden" or "password" or "search" or "tel" or "url" or "email" or "number" or "range" or "color" or "date"
            or "month" or "week" or "time" or "datetime-local" or "checkbox" or "radio" or "file"
            or "submit" or "image" or "reset" or "button" ? type : "text",
        ("button", var type) => type is "reset" or "button" ? type : "submit",
        ("select", _) => control.HasAttribute("multiple") ? "select-multiple" : "select-one",
        ("textarea" or "fieldset" or "output", _) => control.LocalName,
        _ => "",
    };

    public static bool IsTextField(IElement element) =>
        TypeOf(element) is "text" or "password" or "search" or "tel" or "url" or "email" or "number"
        or "date" or "month" or "week" or "time" or "datetime-local" or "textarea";

    public static bool IsSubmitButton(IElement element) => TypeOf(element) is "submit" or "image";

    public static bool IsDisabled(IElement control) => TypeOf(control).Length > 0 && (control.HasAttribute("disabled")
        || control.Ancestors<IElement>().Any(set => set.LocalName == "fieldset" && set.HasAttribute("disabled")
            && !(set.Children.FirstOrDefault(child => child.LocalName == "legend") is { } legend && Tree.Contains(legend, control))));

    public static IElement? FormOf(IElement control) => control.GetAttribute("form") is { } id
        ? Tree.Inclusive(Tree.RootOf(control)).FirstOrDefault(element => element.Id == id) is { LocalName: "form" } form ? form : null
        : control.Ancestors<IElement>().FirstOrDefault(above => above.LocalName == "form") ?? EmptyFormBefore(control);

    public static IEnumerable<IElement> Of(IElement form) =>
        Tree.RootOf(form).ElementsInOrder().Where(element => TypeOf(element).Length > 0 && FormOf(element) == form);

    public static IEnumerable<IElement> OptionsOf(IElement select) =>
        select.ElementsInOrder().Where(element => element is IHtmlOptionElement);

    public static IElement? SelectOf(IElement option) => option.Ancestors<IElement>().FirstOrDefault(above => above.LocalName == "select");

    /// <summary>A drop-down list always shows one option: the last that asks for it, or else the first.</summary>
    public static IEnumerable<IElement> SelectedIn(IElement select)
    {
        var chosen = OptionsOf(select).Where(option => ((IHtmlOptionElement)option).IsSelected).ToList();
        return select.HasAttribute("multiple") ? chosen
            : chosen.Count > 0 ? chosen[^1..]
            : OptionsOf(select).Where(option => !option.HasAttribute("disabled")).Take(1);
    }

    public static void Select(ScriptWindow window, IElement select, IElement? chosen)
    {
        OptionsOf(select).Cast<IHtmlOptionElement>().ToList().ForEach(option => option.IsSelected = option == chosen);
        window.Tab.Version++;
    }

    public static string TextOf(IElement option) =>
        string.Join(' ', option.TextContent.Split([' ', '\t', '\n', '\f', '\r'], StringSplitOptions.RemoveEmptyEntries));

    public static string ValueOf(IElement control) => control switch
    {
        IHtmlTextAreaElement area => area.Value.ReplaceLineEndings("\n"),
        IHtmlSelectElement => SelectedIn(control).Select(ValueOf).FirstOrDefault() ?? "",
        IHtmlOptionElement => control.GetAttribute("value") ?? TextOf(control),
        IHtmlInputElement input when HasOwnValue(input) => input.Value.ReplaceLineEndings(""),
        _ => control.GetAttribute("value") ?? (TypeOf(control) is "checkbox" or "radio" ? "on" : ""),
    };

    public static void SetValue(ScriptWindow window, IElement control, string value)
    {
        if (ValueOf(control) != value)
        {
            window.Wrap(control).Selection = null;
        }

        switch (control)
        {
            case IHtmlTextAreaElement area:
                area.Value = value;
                break;
            case IHtmlSelectElement:
                Select(window, control, OptionsOf(control).FirstOrDefault(option => ValueOf(option) == value));
                break;
            case IHtmlInputElement input when HasOwnValue(input):
                input.Value = value;
                break;
            default:
                Tree.SetAttribute(window, control, "value", value);
                break;
        }
    }

    public static IEnumerable<IHtmlInputElement> GroupOf(IHtmlInputElement input) =>
        TypeOf(input) == "radio" && input.GetAttribute("name") is { Length: > 0 } name
        ? Tree.Inclusive(Tree.RootOf(input)).OfType<IHtmlInputElement>()
            .Where(other => other.GetAttribute("name") == name && TypeOf(other) == "radio" && FormOf(other) == FormOf(input))
        : [input];

    public static void SetChecked(ScriptWindow window, IHtmlInputElement input, bool isChecked)
    {
        (isChecked ? GroupOf(input) : [input]).ToList().ForEach(each => each.IsChecked = isChecked && each == input);
        window.Tab.Version++;
    }

    public static IElement? ControlOf(IElement label) => label.GetAttribute("for") is { } id
        ? Tree.Inclusive(Tree.RootOf(label)).FirstOrDefault(element => element.Id == id)
        : label.ElementsInOrder().FirstOrDefault(element => TypeOf(element) is not ("" or "hidden" or "fieldset"));

    public static void Reset(ScriptWindow window, IElement form)
    {
        foreach (var control in JsEvent.Fire(window.Wrap(form), "reset", bubbles: true, isCancelable: true) ? Of(form).ToList() : [])
        {
            OptionsOf(control).Cast<IHtmlOptionElement>().ToList().ForEach(option => option.IsSelected = option.HasAttribute("selected"));
            (control as IHtmlInputElement)?.IsChecked = control.HasAttribute("checked");
            if (IsTextField(control))
            {
                SetValue(window, control, control is IHtmlTextAreaElement ? control.TextContent : control.GetAttribute("value") ?? "");
            }
        }
    }

    private static bool HasOwnValue(IElement input) => IsTextField(input) || TypeOf(input) is "range" or "color";

    /// <summary>A form that is opened between a table's rows is left empty by the parser, yet owns the controls that follow it.</summary>
    private static IElement? EmptyFormBefore(IElement control) => control.Ancestors<IElement>().Where(above => above.LocalName == "table")
        .Select(table => table.ElementsInOrder().TakeWhile(element => element != control).LastOrDefault(element =>
            element is { LocalName: "form", HasChildNodes: false, ParentElement.LocalName: "table" or "tbody" or "tr" }))
        .FirstOrDefault(form => form is not null);
}
