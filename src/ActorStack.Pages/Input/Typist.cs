using System.Text.RegularExpressions;
using ActorStack.Pages.Forms;
using ActorStack.Pages.Scripts;
using AngleSharp.Dom;

namespace ActorStack.Pages.Input;

/// <summary>Types as a person would: with the keys of a US keyboard, and through an input method for what no key gives.</summary>
internal sealed partial class Typist
{
    private readonly TextInputProcessor _keyboard = new(), _inputMethod = new();

    public Typist() => _inputMethod.ShareModifierStateOf(_keyboard);

    /// <summary>The keys of a chord such as <c>Control+a</c>, or null if one of them is unknown.</summary>
    public static KeyStroke[]? ParseChord(string chord) =>
        Plus().Split(chord).Select(name => name == "Space" ? " " : name).ToArray() is var keys
            && keys.All(key => key.Length == 1 || KeyNames.IsNamed(key))
            ? Array.ConvertAll(keys, KeyStroke.For)
            : null;

    /// <summary>
    /// Replaces what a field holds, or picks the option of a list with that text or value. False if the element takes no text.
    /// </summary>
    public bool Type(ScriptWindow caller, IElement element, string text)
    {
        var window = caller.Tab.WindowOf(element) ?? caller;
        if (element.LocalName == "select" && window.Focus.TryMove(element)
            && Controls.OptionsOf(element)
                .FirstOrDefault(option => Controls.TextOf(option) == text || Controls.ValueOf(option) == text) is { } chosen)
        {
            Controls.Select(window, element, chosen);
            Activation.AnnounceChange(window, element);
            return true;
        }

        if (!Editor.IsEditable(element) || !window.Focus.TryMove(element))
        {
            return false;
        }

        if (Controls.ValueOf(element).Length > 0)
        {
            Press(window, "Control+a");
            Press(window, "Backspace");
        }

        foreach (var piece in Pieces().Matches(text).Select(match => match.Value))
        {
            _ = char.IsAscii(piece[0]) ? Strike(window, KeysFor(piece)) : Compose(window, piece);
        }

        return true;
    }

    /// <summary>Presses a chord in the window that has the focus. False if it names no key.</summary>
    public bool Press(ScriptWindow top, string chord) =>
        ParseChord(chord) is { } keys && Strike(top.Tab.FocusedWindow is { IsClosed: false } focused ? focused : top, keys);

    private static KeyStroke[] KeysFor(string character) => KeyNames.NeedsShift(character)
        ? [KeyStroke.For("Shift"), KeyStroke.For(character)]
        : [KeyStroke.For(character == "\n" ? "Enter" : character)];

    private bool Strike(ScriptWindow window, KeyStroke[] keys)
    {
        if (!_keyboard.BeginInputTransaction(window))
        {
            return false;
        }

        Array.ForEach(keys, key => _keyboard.KeyDown(key));
        Array.ForEach([.. keys.Reverse()], key => _keyboard.KeyUp(key));
        return true;
    }

    /// <summary>The text grows as one raw clause, is converted with the space bar, and is committed with Enter.</summary>
    private bool Compose(ScriptWindow window, string text)
    {
        if (!_inputMethod.BeginInputTransaction(window) || !_inputMethod.StartComposition(new KeyStroke("Process")))
        {
            return false;
        }

        foreach (var end in System.Globalization.StringInfo.ParseCombiningCharacters(text).Skip(1).Append(text.Length))
        {
            Show(text[..end], ClauseKind.Raw, new KeyStroke("Process"));
        }

        Show(text, ClauseKind.Selected, KeyStroke.For(" "));
        return _inputMethod.CommitCompositionWith(text, KeyStroke.For("Enter"));

        void Show(string part, ClauseKind kind, KeyStroke key)
        {
            _inputMethod.SetPendingCompositionString(part);
            _inputMethod.AppendClauseToPendingComposition(part.Length, kind);
            _inputMethod.SetCaretInPendingComposition(part.Length);
            _inputMethod.FlushPendingComposition(key);
        }
    }

    [GeneratedRegex(@"[^\x00-\x7F]+|[\x20-\x7E\n]")]
    private static partial Regex Pieces();

    [GeneratedRegex(@"(?<=\w)\+(?=.)")]
    private static partial Regex Plus();
}
