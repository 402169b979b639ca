using ActorStack.Pages.Dom;
using ActorStack.Pages.Scripts;

namespace ActorStack.Pages.Input;

/// <summary>What a document tells the processor that owns its input.</summary>
internal enum InputNotification
{
    /// <summary>The focus is leaving during a composition. If the callback does not end it, it is committed as it stands.</summary>
    RequestToCommit,

    /// <summary>The focused element is losing the focus.</summary>
    Blur,

    /// <summary>Another processor has taken the document over.</summary>
    EndInputTransaction,
}

/// <summary>
/// A keyboard and an input method for one document at a time (nsITextInputProcessor). This part has transactions and keys, and the
/// other has compositions. A call out of turn throws <see cref="InvalidOperationException"/>.
/// </summary>
internal sealed partial class TextInputProcessor
{
    private static readonly (string Property, string Key)[] ModifierProperties =
    [
        ("shiftKey", "Shift"), ("ctrlKey", "Control"), ("altKey", "Alt"), ("metaKey", "Meta"), ("modifierAltGraph", "AltGraph"),
        ("modifierCapsLock", "CapsLock"), ("modifierNumLock", "NumLock"), ("modifierScrollLock", "ScrollLock"),
    ];

    private ScriptWindow? _window;
    private Action<InputNotification>? _callback;
    private ModifierState _modifiers = new();

    private ScriptWindow Window => _window ?? throw new InvalidOperationException("The processor has no input transaction.");

    /// <summary>Takes a document's input over. False, with nothing changed, while another processor is composing there.</summary>
    /// <param name="window">The document's window.</param>
    /// <param name="callback">Is told what the document wants. Without one, each request is met in the usual way.</param>
    public bool BeginInputTransaction(ScriptWindow window, Action<InputNotification>? callback = null)
    {
        if (HasComposition && window != _window)
        {
            throw new InvalidOperationException("The processor is composing in another document.");
        }

        if (window.Focus.Owner is { } owner && owner != this)
        {
            if (owner.HasComposition)
            {
                return false;
            }

            owner._window = null;
            owner._callback?.Invoke(InputNotification.EndInputTransaction);
        }

        _window?.Focus.Owner = null;
        (_window, _callback, window.Focus.Owner) = (window, callback, this);
        return true;
    }

    /// <summary>From now on both see the same modifiers. With null, this one has its own again, none of them held.</summary>
    public void ShareModifierStateOf(TextInputProcessor? other) => _modifiers = other?._modifiers ?? new ModifierState();

    /// <summary>Sends keydown and, unless that is consumed or there is a composition, keypress and the key's default action.</summary>
    public KeyConsumption KeyDown(KeyStroke key, KeyFlags flags = KeyFlags.None)
    {
        _modifiers.Notice(key = Complete(key), isDown: true);
        var window = Window;
        if (!Send("keydown", key, flags))
        {
            return KeyConsumption.KeydownIsConsumed;
        }

        if (HasComposition)
        {
            return KeyConsumption.NotConsumed;
        }

        var typed = key.Key == "Enter" ? "\r" : key.IsPrintable && !_modifiers.IsShortcut ? key.Key : "";
        var canceled = typed.EnumerateRunes().Count(rune => !Send("keypress", key with { KeyCode = rune.Value }, flags));
        return canceled > 0 || Editor.Act(window, key, _modifiers) ? KeyConsumption.KeypressIsConsumed : KeyConsumption.NotConsumed;
    }

    /// <summary>Sends keyup. True if it was consumed.</summary>
    public bool KeyUp(KeyStroke key, KeyFlags flags = KeyFlags.None)
    {
        _modifiers.Notice(key = Complete(key), isDown: false);
        var (window, isConsumed) = (Window, !Send("keyup", key, flags));
        if (!isConsumed && !HasComposition)
        {
            Editor.ActOnRelease(window, key);
        }

        return isConsumed;
    }

    public void NoticeBlur()
    {
        if (HasComposition)
        {
            _callback?.Invoke(InputNotification.RequestToCommit);
        }

        if (HasComposition)
        {
            CommitComposition();
        }

        _callback?.Invoke(InputNotification.Blur);
    }

    private KeyStroke Complete(KeyStroke key) => Window is not null && KeyNames.IsCode(key.Code)
        ? key with
        {
            KeyCode = key.KeyCode == 0 ? KeyNames.KeyCodeOfNamedKey(key.Key) : key.KeyCode,
            Location = key.Location == KeyLocation.Standard ? KeyNames.LocationOf(key.Code) : key.Location,
        }
        : throw new ArgumentException($"\"{key.Code}\" is not the code of a key.", nameof(key));

    private JsNode FocusedTarget() => Window.Wrap(Window.Focus.Element ?? Window.Document.Body ?? (AngleSharp.Dom.INode)Window.Document);

    /// <returns>False if it was canceled.</returns>
    private bool Send(string type, KeyStroke key, KeyFlags flags)
    {
        var made = JsEvent.FromUser(Window, "KeyboardEvent", type).With("key", key.Key).With("code", key.Code)
            .With("location", (int)key.Location)
            .With("keyCode", key.KeyCode).With("which", key.KeyCode).With("charCode", type == "keypress" ? key.KeyCode : 0)
            .With("isComposing", HasComposition);
        Array.ForEach(ModifierProperties, modifier => made.With(modifier.Property, _modifiers.IsActive(modifier.Key)));
        if (flags.HasFlag(KeyFlags.DefaultPrevented))
        {
            made.Cancel();
        }

        return made.Dispatch(FocusedTarget());
    }
}
