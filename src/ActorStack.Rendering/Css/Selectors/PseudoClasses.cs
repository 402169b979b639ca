using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style;
using AngleSharp.Html.Dom;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>The pseudo-classes without selector arguments, for a page that nobody has hovered over, focused or visited.</summary>
internal static class PseudoClasses
{
    public static ElementTest? Named(string name) => name switch
    {
        "root" => e => e.Parent is null,
        "empty" => e => e.Children.Count == 0,
        "first-child" => e => e.Previous is null,
        "last-child" => e => e.Next is null,
        "only-child" => e => e.Previous is null && e.Next is null,
        "first-of-type" => e => e.PositionAmongType(fromEnd: false) == 1,
        "last-of-type" => e => e.PositionAmongType(fromEnd: true) == 1,
        "only-of-type" => e => e.PositionAmongType(fromEnd: false) == 1 && e.PositionAmongType(fromEnd: true) == 1,
        "link" or "any-link" or "-webkit-any-link" => e => e.Tag is "a" or "area" && e.Has("href"),
        "target" => e => e.Id is { Length: > 0 } id && e.Element.Owner?.Url.EndsWith($"#{id}", StringComparison.Ordinal) == true,
        "checked" or "default" => e => e.Element is IHtmlInputElement { IsChecked: true } or IHtmlOptionElement { IsSelected: true },
        "disabled" => e => IsControl(e) && IsDisabled(e),
        "enabled" => e => IsControl(e) && !IsDisabled(e),
        "required" => e => IsField(e) && e.Has("required"),
        "optional" => e => IsField(e) && !e.Has("required"),
        "invalid" => e => IsField(e) && e.Has("required") && IsBlank(e),
        "valid" => e => IsField(e) && !(e.Has("required") && IsBlank(e)),
        "read-write" => e => IsEditable(e),
        "read-only" => e => !IsEditable(e),
        "placeholder-shown" => e => e.Has("placeholder") && IsBlank(e),
        "open" => e => e.Tag is "details" or "dialog" && e.Has("open"),
        "defined" => e => e.Options.ScriptsEnabled || !e.Tag.Contains('-'),
        "host" => e => e.IsShadowRoot,
        "hover" or "active" or "focus" or "focus-visible" or "focus-within" or "visited" or "indeterminate" or "modal"
            or "fullscreen" or "popover-open" or "autofill" or "-webkit-autofill" or "user-valid" or "user-invalid" or "in-range"
            or "out-of-range" or "-webkit-full-screen" or "picture-in-picture"
            or "target-current" or "active-view-transition" or "-webkit-drag" or "window-inactive" or "past" or "future" => _ => false,
        _ => null,
    };

    public static ElementTest? Function(string name, Token[] arguments) => (name, arguments) switch
    {
        ("lang", [_, ..]) => e => Array.Exists(arguments, range => IsInRange(e.Language, range.Text)),
        ("dir", [{ Keyword: { } direction }]) => e => direction == (e.IsRightToLeft ? "rtl" : "ltr"),
        ("state", _) => _ => false,
        _ => null,
    };

    private static bool IsInRange(string language, string range) => language.StartsWith(range, StringComparison.OrdinalIgnoreCase)
        && (language.Length == range.Length || language[range.Length] == '-');

    private static bool IsField(StyledElement element) => element.Tag is "input" or "select" or "textarea";

    private static bool IsControl(StyledElement element) =>
        IsField(element) || element.Tag is "button" or "option" or "optgroup" or "fieldset";

    private static bool IsBlank(StyledElement element) =>
        element.Element is IHtmlInputElement { Value: "" } or IHtmlTextAreaElement { Value: "" };

    private static bool IsEditable(StyledElement element) => element.Tag is "input" or "textarea"
        ? !element.Has("readonly") && !IsDisabled(element)
        : element["contenteditable"] is "" or "true";

    private static bool IsDisabled(StyledElement element) =>
        element.Has("disabled")
            || element.Closest(ancestor => ancestor.Tag is "fieldset" or "optgroup" && ancestor.Has("disabled")) is not null;
}
