using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Forms;

/// <summary>A name and value that a form sends. A file field never has a file.</summary>
internal sealed record FormEntry(string Name, string Value, bool IsFile = false);

// https://html.spec.whatwg.org/#constructing-the-form-data-set
internal static class FormEntries
{
    public static List<FormEntry> Of(IElement form, IElement? submitter, string encoding = "UTF-8") =>
    [
        .. Controls.Of(form)
        .Where(control => !Controls.IsDisabled(control) && !control.Ancestors<IElement>().Any(above => above.LocalName == "datalist"))
            .SelectMany(control => Of(control, control.GetAttribute("name") ?? "", control == submitter, encoding)),
    ];

    private static IEnumerable<FormEntry> Of(IElement control, string name, bool isSubmitter, string encoding) =>
        Controls.TypeOf(control) switch
        {
            "image" when isSubmitter => [new(name.Length == 0 ? "x" : $"{name}.x", "0"), new(name.Length == 0 ? "y" : $"{name}.y", "0")],
            _ when name.Length == 0 => [],
            "image" or "reset" or "button" or "fieldset" or "output" => [],
            "submit" when !isSubmitter => [],
            "submit" when control is IHtmlInputElement && !control.HasAttribute("value") => [new(name, "Submit")],
            "checkbox" or "radio" when !((IHtmlInputElement)control).IsChecked => [],
            "select-one" or "select-multiple" =>
                Controls.SelectedIn(control).Where(option => !option.HasAttribute("disabled"))
                    .Select(option => new FormEntry(name, Controls.ValueOf(option))),
            "file" => [new(name, "", IsFile: true)],
            "hidden" when name.Equals("_charset_", StringComparison.OrdinalIgnoreCase) => [new(name, encoding)],
            _ when control.GetAttribute("dirname") is { Length: > 0 } direction =>
                [new(name, Controls.ValueOf(control)), new(direction, "ltr")],
            _ => [new(name, Controls.ValueOf(control))],
        };
}
