using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls.Idna;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Dom;

/// <summary>Mends the parts of JavaScript itself in which Jint, as it runs here, differs from what pages count on.</summary>
internal sealed partial class LanguageMends(ScriptWindow window)
{
    private const PropertyFlag Hidden = PropertyFlag.Configurable | PropertyFlag.Writable;

    private JsValue _regExpPrototype = JsValue.Undefined;
    private bool _keepsLastMatch;

    public void Install()
    {
        var global = window.Engine.Global;
        _regExpPrototype = global.Get("RegExp").Get("prototype");
        Define(global.Get("String").Get("prototype"), "normalize", Normalize);
        Define(global.Get("Error"), "captureStackTrace", _ => JsValue.Undefined);
    }

    /// <summary>
    /// Jint's short cuts for <c>test</c>, <c>replace</c> and <c>match</c> do not set <c>RegExp.$1</c> and its kin. It takes none once
    /// <c>exec</c> has been replaced, so that is done for the pages that read them.
    /// </summary>
    public void PrepareFor(string source)
    {
        if (!_keepsLastMatch && LastMatch().IsMatch(source))
        {
            var exec = _regExpPrototype.Get("exec");
            _keepsLastMatch = true;
            Define(_regExpPrototype, "exec", call => window.Engine.Call(exec, call.Self, [call[0]]));
        }
    }

    /// <summary>Without ICU, .NET leaves text as it is. The compatibility forms give the canonical ones.</summary>
    private static string Normalize(Call call)
    {
        var (text, form) = (TypeConverter.ToString(call.Self), call.Has(0) ? call.Text(0) : "NFC");
        return form switch
        {
            "NFD" or "NFKD" => Collation.Decompose(text),
            "NFC" or "NFKC" when Ascii.IsValid(text) => text,
            "NFC" or "NFKC" => string.Concat(Nfc.Normalize(text.EnumerateRunes().Select(rune => rune.Value)).Select(char.ConvertFromUtf32)),
            _ => throw new JavaScriptException(call.Window.Engine.Construct("RangeError", $"{form} is not a normalization form.")),
        };
    }

    private void Define(JsValue target, string name, Member body) =>
        target.AsObject().DefineOwnProperty(name, new PropertyDescriptor(window.Bindings.Function(name, body), Hidden));

    [GeneratedRegex(@"RegExp(?:\.(?:\$|last[MP]|leftC|rightC)|\[)")]
    private static partial Regex LastMatch();
}
