using System.Text;
using ActorStack.Pages.Scripts;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Dom;

namespace ActorStack.Pages.Dom;

/// <summary>The text that an element shows. Unlike a browser's <c>innerText</c>, it goes into shadow trees.</summary>
// https://html.spec.whatwg.org/#rendered-text-collection-steps
internal sealed class InnerText(ScriptWindow window)
{
    private readonly StringBuilder _text = new();
    private int _breaks;
    private bool _hasSpace;

    public static string Of(ScriptWindow window, IElement element)
    {
        if (window.Layout.StyleOf(element) is not { Display: not Display.None } style)
        {
            return element.TextContent;
        }

        var text = new InnerText(window);
        text.AddChildren(element, style);
        return text._text.ToString();
    }

    private void AddChildren(IElement parent, ComputedStyle style)
    {
        var isClosed = parent.LocalName == "details" && !parent.HasAttribute("open");
        foreach (var child in parent.LocalName is "textarea" or "iframe" or "video" or "audio" or "canvas"
            ? []
            : Markup.FlatChildren(parent))
        {
            if (child is IText text && style.Visibility == Rendering.Style.Values.Visibility.Visible && !isClosed)
            {
                AddText(text.Data, style);
            }
            else if (child is IElement element && (!isClosed || element.LocalName == "summary")
                && window.Layout.StyleOf(element) is { Display: not Display.None } own)
            {
                Add(element, own);
            }
        }
    }

    private void Add(IElement element, ComputedStyle style)
    {
        var staysInLine = style.IsInlineLevel || style.Display is Display.Contents or Display.TableCell;
        var breaks = element.LocalName switch { "p" => 2, "option" or "text" => 1, _ => staysInLine ? 0 : 1 };
        _breaks = Math.Max(_breaks, breaks);
        if (element.LocalName == "br" || (style.Display == Display.TableCell && element.PreviousElementSibling is not null))
        {
            _hasSpace = false;
            Append(element.LocalName == "br" ? '\n' : '\t');
        }

        AddChildren(element, style);
        _breaks = Math.Max(_breaks, breaks);
    }

    private void AddText(string text, ComputedStyle style)
    {
        foreach (var each in text)
        {
            if (style.CollapsesSpaces && each is ' ' or '\t' or '\r' or '\n'
                && !(each == '\n' && style.WhiteSpace == WhiteSpaceCollapse.PreserveBreaks))
            {
                _hasSpace = true;
                continue;
            }

            var startsWord = _hasSpace || _breaks > 0 || _text.Length == 0 || char.IsWhiteSpace(_text[^1]);
            Append(style.TextTransform == TextTransform.Uppercase || (style.TextTransform == TextTransform.Capitalize && startsWord)
                ? char.ToUpperInvariant(each)
                : style.TextTransform == TextTransform.Lowercase ? char.ToLowerInvariant(each) : each);
        }
    }

    private void Append(char character)
    {
        if (_text.Length > 0)
        {
            _text.Append('\n', _breaks).Append(' ', _breaks == 0 && _hasSpace && _text[^1] is not ('\n' or '\t') ? 1 : 0);
        }

        (_breaks, _hasSpace) = (0, false);
        _text.Append(character);
    }
}
