using System.Text;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>
/// Flattens inline boxes into one text and a list of items, collapsing white space: https://drafts.csswg.org/css-text/#white-space-rules.
/// </summary>
internal sealed class InlineContentBuilder(bool writesControls)
{
    private readonly StringBuilder _text = new();
    private readonly List<InlineItem> _items = [];
    private readonly List<(string Open, string Close)> _controls = [];

    // A collapsible space here would vanish: the line has just begun, or another came before.
    private bool _skipsSpace = true;
    private char _previous = ' ';
    private InlineItem? _lastText;
    private bool _sawRightToLeft;

    public static InlineContent Build(Box block)
    {
        // Control characters would only get in the way of shaping where everything runs from left to right.
        var builder = new InlineContentBuilder(writesControls: block.Style.IsRtl);
        var text = builder.Flatten(block);
        var hasBidi = block.Style.IsRtl || builder._sawRightToLeft || Bidi.HasRightToLeft(text);
        if (hasBidi && !block.Style.IsRtl)
        {
            text = (builder = new(writesControls: true)).Flatten(block);
        }

        return ParagraphShaper.Shape(block, new(text, builder._items, hasBidi));
    }

    private string Flatten(Box block)
    {
        var owner = block.IsAnonymous ? block.Parent ?? block : block;
        var overrides = owner.Style.UnicodeBidi is UnicodeBidi.BidiOverride or UnicodeBidi.IsolateOverride;
        AddChildren(block, overrides ? ControlsOf(UnicodeBidi.BidiOverride, block.Style) : default, withEdges: false);
        return _text.ToString();
    }

    private static (string Open, string Close) ControlsOf(UnicodeBidi mode, ComputedStyle style) => mode switch
    {
        UnicodeBidi.Embed => (style.IsRtl ? "\u202B" : "\u202A", "\u202C"),
        UnicodeBidi.BidiOverride => (style.IsRtl ? "\u202E" : "\u202D", "\u202C"),
        UnicodeBidi.Isolate => (style.IsRtl ? "\u2067" : "\u2066", "\u2069"),
        UnicodeBidi.IsolateOverride => (style.IsRtl ? "\u2068\u202E" : "\u2068\u202D", "\u202C\u2069"),
        UnicodeBidi.Plaintext => ("\u2068", "\u2069"),
        _ => default,
    };

    private void AddChildren(Box parent, (string Open, string Close) controls, bool withEdges)
    {
        parent.Context.Check();
        _sawRightToLeft |= parent.Style.IsRtl;
        _controls.Add(controls = writesControls ? controls : default);
        _text.Append(controls.Open);
        if (withEdges)
        {
            Add(ItemKind.Open, parent, "");
        }

        foreach (var box in parent.Children)
        {
            AddBox(box);
        }

        if (withEdges)
        {
            Add(ItemKind.Close, parent, "");
        }

        _text.Append(controls.Close);
        _controls.RemoveAt(_controls.Count - 1);
    }

    private void AddBox(Box box)
    {
        if (box.Kind == BoxKind.Text)
        {
            AddText(box);
        }
        else if (box.IsOutOfFlow)
        {
            Add(box.IsAbsolute ? ItemKind.Absolute : ItemKind.Float, box, "");
        }
        else if (box.Kind == BoxKind.Inline)
        {
            AddChildren(box, ControlsOf(box.Style.UnicodeBidi, box.Style), withEdges: true);
        }
        else if (box.Kind == BoxKind.LineBreak)
        {
            AddForcedBreak(box);
        }
        else
        {
            Add(ItemKind.Atomic, box, "\uFFFC");
            (_skipsSpace, _previous) = (box.Symbol is not null, ' ');
        }
    }

    private void Add(ItemKind kind, Box box, string text)
    {
        _items.Add(new(kind, box, _text.Length, _text.Length + text.Length));
        _text.Append(text);
        _lastText = _items[^1].IsContent ? null : _lastText;
    }

    // A forced break ends the bidi paragraph, so the embeddings around it are closed before it and opened again after.
    private void AddForcedBreak(Box box)
    {
        for (var i = _controls.Count - 1; i >= 0; i--)
        {
            _text.Append(_controls[i].Close);
        }

        Add(ItemKind.ForcedBreak, box, "\n");
        _controls.ForEach(controls => _text.Append(controls.Open));
        (_skipsSpace, _previous) = (true, ' ');
    }

    private void AddText(Box box)
    {
        var style = box.Style;
        var text = TextTransforms.Apply(
            box.Text, style.TextTransform, _previous, style.TextTransform == TextTransform.None ? null : box.Language);
        var (collapses, keepsBreaks) = (style.CollapsesSpaces, style.WhiteSpace != WhiteSpaceCollapse.Collapse);
        var start = _text.Length;
        foreach (var character in text)
        {
            if ((character == '\n' && keepsBreaks) || (character == '\t' && !collapses))
            {
                EndText();
                if (character == '\n')
                {
                    AddForcedBreak(box);
                }
                else
                {
                    Add(ItemKind.Tab, box, "\t");
                    _skipsSpace = false;
                }

                start = _text.Length;
            }
            else if (!collapses || character is not (' ' or '\t' or '\n' or '\r'))
            {
                _text.Append(_previous = character);
                _skipsSpace &= character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            }
            else if (!_skipsSpace && !(character == '\n' && _previous == '\u200B'))
            {
                _text.Append(_previous = ' ');
                _skipsSpace = true;
            }
            else if (_text.Length == start && style.Wraps)
            {
                // A space that collapses away still lets the line break after the one that stays.
                _lastText?.BreaksAfter = true;
            }
        }

        EndText();

        void EndText()
        {
            if (_text.Length > start)
            {
                _items.Add(_lastText = new(ItemKind.Text, box, start, _text.Length));
            }
        }
    }
}
