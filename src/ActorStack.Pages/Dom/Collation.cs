using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Pages.Scripts;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Dom;

/// <summary>
/// <c>localeCompare</c> and <c>Intl.Collator</c>. The product runs without ICU, where Jint would sort by code point and so put a page's
/// lists in another order than a browser does. This is one order for all languages: by letter, then by accent, then by case.
/// </summary>
internal static partial class Collation
{
    private const int NumberWidth = 40;

    public static void Install(ScriptWindow window)
    {
        var global = window.Engine.Global;
        global.Get("String").Get("prototype").AsObject().Set(
            "localeCompare",
            window.Bindings.Function("localeCompare", call => Compare(TypeConverter.ToString(call.Self), call.Text(0), call[2])));
        var intl = global.GetOwnProperty("Intl");
        window.Engine.Advanced.AddLazyGlobal("Intl", _ =>
            WithCollator(intl.Value.AsObject()), PropertyFlag.Configurable | PropertyFlag.Writable);

        JsValue WithCollator(ObjectInstance original)
        {
            original.Set("Collator", window.Bindings.Library("$collator"));
            return original;
        }
    }

    public static int Compare(string a, string b, JsValue options)
    {
        var (sensitivity, isNumeric) = options is ObjectInstance given
            ? (given.Get("sensitivity").ToString(), TypeConverter.ToBoolean(given.Get("numeric"))) : default;
        (a, b) = (Prepare(a), Prepare(b));
        var (bareA, bareB) = (WithoutAccents(a), WithoutAccents(b));
        var order = bareA.Select(Weight).ToArray().AsSpan().SequenceCompareTo([.. bareB.Select(Weight)]);
        order = order != 0 || sensitivity is "base" or "case" ? order : string.Compare(a, b, StringComparison.OrdinalIgnoreCase);
        return Math.Sign(order != 0 || sensitivity is "base" or "accent" ? order : string.CompareOrdinal(bareB, bareA));

        string Prepare(string text) =>
            Decompose(isNumeric ? Digits().Replace(text, number => number.Value.PadLeft(NumberWidth, '0')) : text);
    }

    public static string Decompose(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(Web.Urls.Idna.UnicodeTables.Instance.Decomposition.Apply(text.EnumerateRunes().Select(rune => rune.Value))
            .Select(char.ConvertFromUtf32));

    private static string WithoutAccents(string text) =>
        string.Concat(text.Where(each => char.GetUnicodeCategory(each) != UnicodeCategory.NonSpacingMark));

    private static int Weight(char character) =>
        char.IsLetterOrDigit(character) ? char.MaxValue + char.ToLowerInvariant(character) : character;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
