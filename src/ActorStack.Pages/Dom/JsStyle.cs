using System.Text.RegularExpressions;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Style.Properties;
using AngleSharp.Dom;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace ActorStack.Pages.Dom;

/// <summary>
/// <c>CSSStyleDeclaration</c>: the declarations of a <c>style</c> attribute or a rule as they were written, or an element's computed style.
/// </summary>
internal sealed partial class JsStyle : ObjectInstance
{
    /// <summary>Those that the engine paints, and those that scripts look for though they change no picture.</summary>
    private static readonly HashSet<string> Known =
    [
        .. PropertyTable.Instance.Names,
        .. "cursor user-select touch-action resize scroll-behavior backdrop-filter caret-color transition animation".Split(' '),
        .. "property duration delay timing-function".Split(' ').Select(part => $"transition-{part}"),
        .. "name duration delay timing-function iteration-count direction fill-mode play-state".Split(' ')
        .Select(part => $"animation-{part}"),
    ];

    private readonly Func<string> _read;
    private readonly Action<string>? _write;
    private readonly Func<string, string?>? _computed;

    private JsStyle(ScriptWindow window, Func<string> read, Action<string>? write, Func<string, string?>? computed = null)
        : base(window.Engine) =>
            (_read, _write, _computed, Prototype) = (read, write, computed, window.Bindings.Prototype("CSSStyleDeclaration"));

    public static IEnumerable<WebInterface> Interfaces() =>
    [
        new WebInterface("CSSStyleDeclaration")
            .Property("cssText", call => Write(Parse(call.As<JsStyle>()._read())), call =>
                call.As<JsStyle>()._write?.Invoke(Write(Parse(call.Content(0)))))
            .Property("length", call => Parse(call.As<JsStyle>()._read()).Count)
            .Method("item", call => Parse(call.As<JsStyle>()._read()).Keys.ElementAtOrDefault(call.Integer(0)) ?? "")
            .Method("getPropertyValue", call => call.As<JsStyle>().ValueOf(call.Text(0)))
            .Method("getPropertyPriority", call =>
                Important().IsMatch(Parse(call.As<JsStyle>()._read()).GetValueOrDefault(call.Text(0), "")) ? "important" : "")
            .Command("setProperty", call =>
                call.As<JsStyle>().Change(call.Text(0), call.OptionalText(1) ?? "", call.OptionalText(2) == "important"))
            .Method("removeProperty", call => call.As<JsStyle>().Change(call.Text(0), "", isImportant: false)),
    ];

    public static JsValue Inline(JsNode owner) => new JsStyle(
        owner.Window,
        () => ((IElement)owner.Node).GetAttribute("style") ?? "",
        text => Tree.SetAttribute(owner.Window, (IElement)owner.Node, "style", text));

    public static JsValue Computed(ScriptWindow window, IElement element) =>
        new JsStyle(window, () => element.GetAttribute("style") ?? "", null, name => ComputedValues.Of(window, element, name));

    public static JsValue OfRule(ScriptWindow window, JsValue read, JsValue write) =>
        new JsStyle(window, () => window.Engine.Call(read).ToString(), text => window.Engine.Call(write, text));

    public static string InlineValue(IElement element, string name) =>
        Parse(element.GetAttribute("style") ?? "").GetValueOrDefault(name, "");

    public override JsValue Get(JsValue property, JsValue receiver) =>
        NameOf(property) is { } name ? ValueOf(name)
        : (property.IsNumber() || property.IsString()) && int.TryParse(property.ToString(), out var index)
            ? Parse(_read()).Keys.ElementAtOrDefault(index) ?? Undefined
        : base.Get(property, receiver);

    public override bool Set(JsValue property, JsValue value, JsValue receiver) => NameOf(property) is { } name
        ? Change(name, value.IsNull() ? "" : TypeConverter.ToString(value), isImportant: false) is not null
        : base.Set(property, value, receiver);

    public override bool HasProperty(JsValue property) => NameOf(property) is not null || base.HasProperty(property);

    private static string? NameOf(JsValue property) =>
        property is JsString && Capital().Replace(property.ToString(), "-$0").ToLowerInvariant() is var name
        && (name == "css-float" ? "float" : name.StartsWith("webkit-", StringComparison.Ordinal) ? $"-{name}" : name) is var spelled
        && Known.Contains(spelled)
            ? spelled
            : null;

    private static OrderedDictionary<string, string> Parse(string text)
    {
        var declarations = new OrderedDictionary<string, string>();
        foreach (Match match in Declaration().Matches(text))
        {
            var name = match.Groups[1].Value;
            declarations[name.StartsWith("--", StringComparison.Ordinal) ? name : name.ToLowerInvariant()] = match.Groups[2].Value.Trim();
        }

        return declarations;
    }

    private static string Write(OrderedDictionary<string, string> declarations) =>
        string.Join(' ', declarations.Select(each => $"{each.Key}: {each.Value};"));

    private string ValueOf(string name) => _computed?.Invoke(name) ?? Important().Replace(Parse(_read()).GetValueOrDefault(name, ""), "");

    /// <returns>The value before.</returns>
    private string Change(string name, string value, bool isImportant)
    {
        var declarations = Parse(_read());
        var old = declarations.GetValueOrDefault(name, "");
        if (value is not ("" or "undefined" or "NaN"))
        {
            declarations[name] = isImportant ? $"{value} !important" : value;
        }
        else if (value.Length > 0 || !declarations.Remove(name))
        {
            return old;
        }

        _write?.Invoke(Write(declarations));
        return old;
    }

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    [GeneratedRegex(@"\s*!\s*important$", RegexOptions.IgnoreCase)]
    private static partial Regex Important();

    [GeneratedRegex("""(?<![-\w])([-\w]+)\s*:((?:"[^"]*"|'[^']*'|\([^)]*\)|[^;])+)""")]
    private static partial Regex Declaration();
}
