using ActorStack.Pages.Dom;

namespace ActorStack.Pages.Input;

/// <summary>How far a clause of a composition has been converted.</summary>
internal enum ClauseKind { Raw, SelectedRaw, Converted, Selected }

// The order of events is that of https://www.w3.org/TR/uievents/#events-composition-input-events
internal sealed partial class TextInputProcessor
{
    private readonly List<(int Length, ClauseKind Kind)> _pendingClauses = [];
    private string _pendingText = "";
    private int? _pendingCaret;
    private Composition? _composition;

    /// <summary>Whether compositionstart has been sent, and compositionend has not.</summary>
    public bool HasComposition => _composition is not null;

    public void SetPendingCompositionString(string text) => _pendingText = text;

    public void AppendClauseToPendingComposition(int length, ClauseKind kind) => _pendingClauses.Add((length, kind));

    public void SetCaretInPendingComposition(int offset) => _pendingCaret = offset;

    /// <summary>False if the page cancels the keydown or the start.</summary>
    public bool StartComposition(KeyStroke? key = null, KeyFlags flags = KeyFlags.None) =>
        HasComposition ? throw new InvalidOperationException("A composition has already started.") : WithKey(key, flags, () => { });

    /// <summary>
    /// Shows the pending text, in a new composition if need be. False if none could be started. What was pending is used up either way.
    /// </summary>
    /// <exception cref="ArgumentException">The clauses do not fill the text, or the caret is outside it.</exception>
    public bool FlushPendingComposition(KeyStroke? key = null, KeyFlags flags = KeyFlags.None)
    {
        var (text, clauses, caret) = (_pendingText, _pendingClauses.ToList(), _pendingCaret);
        (_pendingText, _pendingCaret) = ("", null);
        _pendingClauses.Clear();
        if (clauses.Sum(clause => (long)clause.Length) != text.Length || clauses.Exists(clause => clause.Length <= 0) || caret < 0
            || caret > text.Length)
        {
            throw new ArgumentException("The clauses must fill the composition string, and the caret must be inside it.");
        }

        // Without a caret of its own, the field's caret follows the clause that is being converted.
        var selected = clauses.FindIndex(clause => clause.Kind is ClauseKind.Selected or ClauseKind.SelectedRaw);
        return WithKey(key, flags, () =>
            Update(text, caret ?? (selected < 0 ? null : clauses.Take(selected + 1).Sum(clause => clause.Length))));
    }

    /// <summary>Ends the composition with its last text.</summary>
    public void CommitComposition(KeyStroke? key = null, KeyFlags flags = KeyFlags.None) => CommitCompositionWith(Current.Text, key, flags);

    /// <summary>Ends the composition with no text.</summary>
    public void CancelComposition(KeyStroke? key = null, KeyFlags flags = KeyFlags.None) =>
        CommitCompositionWith(Current.Text[..0], key, flags);

    /// <summary>Ends the composition with a text, after starting one if need be. False if none could be started.</summary>
    public bool CommitCompositionWith(string text, KeyStroke? key = null, KeyFlags flags = KeyFlags.None) => WithKey(key, flags, () =>
    {
        var composition = Current;
        text = Editor.Fit(composition.Field, composition.Range, text);
        if (text != composition.Text || !composition.HasUpdated)
        {
            Update(text, null);
        }
        else if (composition.Field.Selection is not null)
        {
            composition.Field.Selection = (composition.Range.End, composition.Range.End);
        }

        if (Interlocked.Exchange(ref _composition, null) is not null)
        {
            Announce(composition.Field, "compositionend", text);
        }
    });

    private Composition Current => _composition ?? throw new InvalidOperationException("There is no composition.");

    private static bool Announce(JsNode field, string type, string data) =>
        JsEvent.FromUser(field.Window, "CompositionEvent", type, isCancelable: type == "compositionstart").With("data", data)
            .Dispatch(field);

    /// <summary>
    /// Changes the composition between the keydown and the keyup of the key that causes it. A consumed keydown stops only a start.
    /// </summary>
    private bool WithKey(KeyStroke? key, KeyFlags flags, Action change)
    {
        var (stroke, wasComposing) = (key is null ? null : Complete(key), HasComposition);
        var shown = stroke is null || flags.HasFlag(KeyFlags.DontMarkKeydownAsProcessed)
            ? stroke
            : stroke with { Key = "Process", KeyCode = KeyNames.ProcessKeyCode };
        var isAllowed = shown is null || Send("keydown", shown, flags);
        var isComposing = wasComposing ? HasComposition : isAllowed && Start();
        if (isComposing)
        {
            change();
        }

        if (stroke is not null && !flags.HasFlag(KeyFlags.KeydownOnly) && _window is not null)
        {
            Send("keyup", stroke, flags);
        }

        return isComposing;
    }

    private bool Start()
    {
        if (!Editor.IsEditable(Window.Focus.Element))
        {
            return false;
        }

        var field = FocusedTarget();
        var range = Editor.SelectionOf(field);
        _composition = new Composition(field) { Range = range };
        if (!Announce(field, "compositionstart", Forms.Controls.ValueOf((AngleSharp.Dom.IElement)field.Node)[range.Start..range.End])
            && HasComposition)
        {
            _composition = null;
            Announce(field, "compositionend", "");
        }

        return HasComposition;
    }

    private void Update(string text, int? caret)
    {
        var composition = Current;
        var (field, replaced) = (composition.Field, composition.Range);
        (composition.Text, composition.HasUpdated) = (text, true);
        Editor.SendInputEvent(field, "beforeinput", "insertCompositionText", text, isComposing: true);
        Announce(field, "compositionupdate", text);
        Editor.Replace(field, replaced, text, caret);
        composition.Range = (replaced.Start, replaced.Start + text.Length);
        Editor.SendInputEvent(field, "input", "insertCompositionText", text, isComposing: true);
    }

    private sealed record Composition(JsNode Field)
    {
        /// <summary>The part of the field's value that the next text replaces.</summary>
        public (int Start, int End) Range { get; set; }

        public string Text { get; set; } = "";

        public bool HasUpdated { get; set; }
    }
}
