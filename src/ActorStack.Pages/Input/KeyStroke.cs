namespace ActorStack.Pages.Input;

/// <summary>Where on the keyboard a key is, as <c>KeyboardEvent.location</c> numbers it.</summary>
internal enum KeyLocation { Standard, Left, Right, Numpad }

[Flags]
internal enum KeyFlags
{
    None = 0,

    /// <summary>The events begin canceled.</summary>
    DefaultPrevented = 1 << 0,

    /// <summary>A keydown that drives a composition keeps its own key, in place of <c>Process</c>.</summary>
    DontMarkKeydownAsProcessed = 1 << 1,

    /// <summary>A call that drives a composition sends the keydown and no keyup.</summary>
    KeydownOnly = 1 << 2,
}

[Flags]
internal enum KeyConsumption
{
    NotConsumed = 0,

    /// <summary>A listener canceled the keydown, so no keypress followed.</summary>
    KeydownIsConsumed = 1 << 0,

    /// <summary>A listener canceled the keypress, or the key had its default effect.</summary>
    KeypressIsConsumed = 1 << 1,
}

/// <summary>A key to send. It has no modifiers: the processor knows which are held.</summary>
/// <param name="Key">The text that it types, or a name such as <c>Enter</c>.</param>
/// <param name="Code">The physical key, or nothing.</param>
/// <param name="KeyCode">The legacy number. Zero has it worked out for a named key.</param>
/// <param name="Location">Standard has it worked out from the code.</param>
internal sealed record KeyStroke(string Key, string Code = "", int KeyCode = 0, KeyLocation Location = KeyLocation.Standard)
{
    public bool IsPrintable => Key.Length > 0 && !KeyNames.IsNamed(Key);

    /// <summary>The key that gives a character or has a name on a US keyboard.</summary>
    public static KeyStroke For(string key) => KeyNames.IsNamed(key)
        ? new(key, KeyNames.CodeOfNonPrintableKey(key))
        : new(key, KeyNames.GuessCodeOfPrintableKey(key), KeyNames.GuessKeyCodeOfPrintableKey(key));
}

/// <summary>The modifier keys that are held and the locks that are on.</summary>
internal sealed class ModifierState
{
    private readonly HashSet<(string Key, string Code)> _active = [];

    /// <summary>Whether a printable key is a command now, and types nothing.</summary>
    public bool IsShortcut => IsActive("Control") || IsActive("Meta") || IsActive("Alt");

    public bool IsActive(string modifier) => _active.Any(key => key.Key == modifier);

    public void Notice(KeyStroke key, bool isDown)
    {
        if (key.Key is "CapsLock" or "NumLock" or "ScrollLock")
        {
            _active.SymmetricExceptWith(isDown ? [(key.Key, "")] : []);
        }
        else if (key.Key is "Shift" or "Control" or "Alt" or "AltGraph" or "Meta")
        {
            _ = isDown ? _active.Add((key.Key, key.Code)) : _active.Remove((key.Key, key.Code));
        }
    }
}
