using ActorStack.Pages.Forms;
using ActorStack.Pages.Input;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>The members of forms and their controls.</summary>
internal static class FormApi
{
    public static WebInterface AddMembers(string kind, WebInterface target) => kind switch
    {
        "Form" => target
            .Property("action", call =>
                (call.Element.GetAttribute("action") is { Length: > 0 } action ? call.Home.Resolve(action) : call.Home.Url)?.Href, call =>
                Tree.SetAttribute(call.Window, call.Element, "action", call.Text(0)))
            .Property("elements", call => Collections.Live(call.Window, () => Controls.Of(call.Element), "HTMLFormControlsCollection"))
            .Property("length", call => Controls.Of(call.Element).Count())
            .Method("checkValidity reportValidity", call => Validity.Check(call.Home, Controls.Of(call.Element)).Count == 0)
            .Command("submit", call => FormSubmission.Submit(call.Home, call.Element, null))
            .Command("requestSubmit", call => FormSubmission.Request(call.Home, call.Element, call.OptionalNode(0) as IElement))
            .Command("reset", call => Controls.Reset(call.Home, call.Element)),
        "Input" => target.AsControl().WithValue().WithSelection()
            .Property("type", call => Controls.TypeOf(call.Element), call =>
                Tree.SetAttribute(call.Window, call.Element, "type", call.Text(0)))
            .Property("checked", call => call.NodeAs<IHtmlInputElement>().IsChecked, call =>
                Controls.SetChecked(call.Window, call.NodeAs<IHtmlInputElement>(), call.Flag(0))),
        "TextArea" => target.AsControl().WithValue().WithSelection().WithType()
            .Property("defaultValue", call => call.Node.TextContent, call => Tree.SetText(call.Window, call.Node, call.Text(0))),
        "Select" => target.AsControl().WithValue().WithType()
            .Property("selectedOptions", call => Collections.Live(call.Window, () => Controls.SelectedIn(call.Element)))
            .Property(
                "selectedIndex",
                call => Controls.OptionsOf(call.Element).ToList().IndexOf(Controls.SelectedIn(call.Element).FirstOrDefault()!),
                call => Controls.Select(call.Window, call.Element, Controls.OptionsOf(call.Element).ElementAtOrDefault(call.Integer(0)))),
        "Option" => target.WithValue()
            .Property("text", call => Controls.TextOf(call.Element), call => Tree.SetText(call.Window, call.Node, call.Text(0)))
            .Property("label", call => call.Element.GetAttribute("label") ?? Controls.TextOf(call.Element), call =>
                Tree.SetAttribute(call.Window, call.Element, "label", call.Text(0)))
            .Property("index", call =>
                Controls.SelectOf(call.Element) is { } select ? Controls.OptionsOf(select).ToList().IndexOf(call.Element) : 0)
            .Property(
                "selected",
                call => Controls.SelectOf(call.Element) is { } select
                    ? Controls.SelectedIn(select).Contains(call.Element)
                    : call.NodeAs<IHtmlOptionElement>().IsSelected,
                SetSelected),
        "Button" => target.AsControl(),
        "FieldSet" or "Output" => target.AsControl().WithType(),
        "Label" => target.Property("control", call => Controls.ControlOf(call.Element)),
        _ => target,
    };

    private static WebInterface WithType(this WebInterface target) =>
        target.Property("type", call => Controls.TypeOf(call.Element), _ => { });

    private static WebInterface WithValue(this WebInterface target) =>
        target.Property("value", call => Controls.ValueOf(call.Element), call =>
            Controls.SetValue(call.Window, call.Element, call.Content(0)));

    private static WebInterface AsControl(this WebInterface target) => target
        .Property("form", call => Controls.FormOf(call.Element))
        .Property("labels", call => Collections.Fixed(call.Window, Tree.Inclusive(Tree.RootOf(call.Node))
            .Where(label => label.LocalName == "label" && Controls.ControlOf(label) == call.Node)))
        .Property("willValidate", call => Validity.Applies(call.Element))
        .Property("validationMessage", call =>
            call.Wrapper.CustomError is { Length: > 0 } own ? own : Validity.ProblemOf(call.Window, call.Element) ?? "")
        .Property("validity", call => Validity.ProblemOf(call.Window, call.Element) is var problem
            ? call.Window.Bindings.Record(
                [("valid", problem is null), .. Validity.Flags.Select(flag => (flag, (object?)(flag == problem)))])
            : null)
        .Method("checkValidity reportValidity", call => Validity.Check(call.Home, [call.Element]).Count == 0)
        .Command("setCustomValidity", call => call.Wrapper.CustomError = call.Text(0));

    private static WebInterface WithSelection(this WebInterface target) => target
        .Property("selectionStart", call => Editor.SelectionOf(call.Wrapper).Start, call =>
            call.Wrapper.Selection = (call.Integer(0), Math.Max(call.Integer(0), Editor.SelectionOf(call.Wrapper).End)))
        .Property("selectionEnd", call => Editor.SelectionOf(call.Wrapper).End, call =>
            call.Wrapper.Selection = (Editor.SelectionOf(call.Wrapper).Start, call.Integer(0)))
        .Command("setSelectionRange", call => call.Wrapper.Selection = (call.Integer(0), call.Integer(1)))
        .Command("select", call => call.Wrapper.Selection = (0, int.MaxValue));

    private static void SetSelected(Call call)
    {
        if (call.Flag(0) && Controls.SelectOf(call.Element) is { } select && !select.HasAttribute("multiple"))
        {
            Controls.Select(call.Window, select, call.Element);
        }

        call.NodeAs<IHtmlOptionElement>().IsSelected = call.Flag(0);
        call.Window.Tab.Version++;
    }
}
