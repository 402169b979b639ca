using System.Globalization;
using System.Text.RegularExpressions;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Pages.Forms;

/// <summary>Constraint validation, which keeps a form from being submitted.</summary>
internal static partial class Validity
{
    public static readonly string[] Flags =
        ["valueMissing", "typeMismatch", "patternMismatch", "tooLong", "tooShort", "rangeUnderflow", "rangeOverflow", "stepMismatch",
            "badInput", "customError"];

    public static bool Applies(IElement control) =>
        Controls.TypeOf(control) is not ("" or "hidden" or "reset" or "button" or "fieldset" or "output")
        && !Controls.IsDisabled(control) && !control.HasAttribute("readonly");

    /// <summary>The first of <see cref="Flags"/> that holds, or null.</summary>
    public static string? ProblemOf(ScriptWindow window, IElement control)
    {
        var (type, value) = (Controls.TypeOf(control), Controls.ValueOf(control));
        var isEmpty =
            type is "checkbox" or "radio" ? !Controls.GroupOf((IHtmlInputElement)control).Any(input => input.IsChecked) : value.Length == 0;
        return !Applies(control) ? null
            : window.Wrap(control).CustomError.Length > 0 ? "customError"
            : isEmpty ? control.HasAttribute("required") ? "valueMissing" : null
            : (type == "email" && !value.Split(',').All(Email().IsMatch)) || (type == "url" && WebUrl.TryParse(value) is null)
                ? "typeMismatch"
            : control.GetAttribute("pattern") is { } pattern && !Matches(pattern, value) ? "patternMismatch"
            : type is not ("number" or "range") ? null
            : Number(value) is not { } number ? "badInput"
            : number < Number(control.GetAttribute("min")) ? "rangeUnderflow"
            : number > Number(control.GetAttribute("max")) ? "rangeOverflow"
            : null;
    }

    /// <summary>Fires <c>invalid</c> at each invalid control, and gives those.</summary>
    public static List<IElement> Check(ScriptWindow window, IEnumerable<IElement> controls)
    {
        var invalid = controls.Where(control => ProblemOf(window, control) is not null).ToList();
        invalid.ForEach(control => JsEvent.Fire(window.Wrap(control), "invalid", isCancelable: true));
        return invalid;
    }

    private static double? Number(string? text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static bool Matches(string pattern, string value)
    {
        try
        {
            return Regex.IsMatch(value, $"^(?:{pattern})$", RegexOptions.None, TimeSpan.FromSeconds(1));
        }
        catch (Exception error) when (error is ArgumentException or RegexMatchTimeoutException)
        {
            return true;
        }
    }

    [GeneratedRegex(@"^\s*[^\s@]+@[^\s@]+\s*$")]
    private static partial Regex Email();
}
