namespace ActorStack.Pages.Input;

/// <summary>The <c>key</c>, <c>code</c> and <c>keyCode</c> values of a US English keyboard.</summary>
internal static class KeyNames
{
    public const int ProcessKeyCode = 229;

    private static readonly Dictionary<string, int> Named = new (string Key, int KeyCode)[]
    {
        ("Backspace", 8), ("Tab", 9), ("Clear", 12), ("Enter", 13), ("Shift", 16), ("Control", 17), ("Alt", 18), ("Pause", 19),
        ("CapsLock", 20), ("KanaMode", 21), ("Escape", 27), ("Convert", 28), ("NonConvert", 29), ("PageUp", 33), ("PageDown", 34),
        ("End", 35), ("Home", 36), ("ArrowLeft", 37), ("ArrowUp", 38), ("ArrowRight", 39), ("ArrowDown", 40), ("PrintScreen", 44),
        ("Insert", 45), ("Delete", 46), ("Help", 47), ("Meta", 91), ("ContextMenu", 93), ("NumLock", 144), ("ScrollLock", 145),
        ("AltGraph", 225), ("Process", ProcessKeyCode), ("Dead", 0), ("Unidentified", 0),
    }.Concat(Enumerable.Range(1, 24).Select(number => ($"F{number}", 111 + number))).ToDictionary();

    /// <summary>Each key of the main block: what it types without and with Shift.</summary>
    private static readonly (string Characters, string Code, int KeyCode)[] Printable =
    [
        .. Enumerable.Range('A', 26)
        .Select(letter => ($"{char.ToLowerInvariant((char)letter)}{(char)letter}", $"Key{(char)letter}", letter)),
        .. ")!@#$%^&*(".Select((shifted, digit) => ($"{digit}{shifted}", $"Digit{digit}", '0' + digit)),
        (" ", "Space", 32), (";:", "Semicolon", 186), ("=+", "Equal", 187), (",<", "Comma", 188), ("-_", "Minus", 189),
        (".>", "Period", 190), ("/?", "Slash", 191), ("`~", "Backquote", 192), ("[{", "BracketLeft", 219), ("\\|", "Backslash", 220),
        ("]}", "BracketRight", 221), ("'\"", "Quote", 222),
    ];

    private static readonly (string Characters, string Code, int KeyCode)[] Numpad =
    [
        .. Enumerable.Range(0, 10).Select(digit => ($"{digit}", $"Numpad{digit}", 96 + digit)),
        ("*", "NumpadMultiply", 106), ("+", "NumpadAdd", 107), ("-", "NumpadSubtract", 109), (".", "NumpadDecimal", 110),
        ("/", "NumpadDivide", 111),
    ];

    /// <summary>What the digits of the number pad are while NumLock is off.</summary>
    private static readonly string[] NumpadNames =
        ["Insert", "End", "ArrowDown", "PageDown", "ArrowLeft", "Clear", "ArrowRight", "Home", "ArrowUp", "PageUp"];

    private static readonly HashSet<string> Codes =
    [
        "", "IntlBackslash", "IntlRo", "IntlYen", "NumpadComma", "NumpadEqual", .. Printable.Concat(Numpad).Select(key => key.Code),
        .. Named.Keys.SelectMany(key => Enum.GetValues<KeyLocation>().Select(location => CodeOfNonPrintableKey(key, location))),
    ];

    public static bool IsNamed(string key) => Named.ContainsKey(key);

    public static bool IsCode(string code) => Codes.Contains(code);

    public static bool NeedsShift(string key) => Find(key, KeyLocation.Standard).Characters is [_, var shifted] && shifted == key[0];

    public static int KeyCodeOfNamedKey(string key) => Named.GetValueOrDefault(key);

    public static KeyLocation LocationOf(string code) => code switch
    {
        "ShiftLeft" or "ControlLeft" or "AltLeft" or "MetaLeft" => KeyLocation.Left,
        "ShiftRight" or "ControlRight" or "AltRight" or "MetaRight" => KeyLocation.Right,
        _ => code.StartsWith("Numpad", StringComparison.Ordinal) ? KeyLocation.Numpad : KeyLocation.Standard,
    };

    /// <summary>Empty if no usual keyboard has the key there. For a key that comes in pairs, Standard means the left one.</summary>
    public static string CodeOfNonPrintableKey(string key, KeyLocation location = KeyLocation.Standard) => (key, location) switch
    {
        ("Enter", KeyLocation.Numpad) => "NumpadEnter",
        ("Delete", KeyLocation.Numpad) => "NumpadDecimal",
        (_, KeyLocation.Numpad) => Array.IndexOf(NumpadNames, key) is >= 0 and var digit ? $"Numpad{digit}" : "",
        ("Shift" or "Control" or "Alt" or "Meta", _) => key + (location == KeyLocation.Right ? "Right" : "Left"),
        ("AltGraph", _) => "AltRight",
        ("Clear" or "Process" or "Dead" or "Unidentified", _) => "",
        _ => location == KeyLocation.Standard && IsNamed(key) ? key : "",
    };

    /// <summary>Empty if no key there types the character.</summary>
    public static string GuessCodeOfPrintableKey(string key, KeyLocation location = KeyLocation.Standard) => Find(key, location).Code ?? "";

    /// <summary>Zero if no key there types the character.</summary>
    public static int GuessKeyCodeOfPrintableKey(string key, KeyLocation location = KeyLocation.Standard) => Find(key, location).KeyCode;

    private static (string? Characters, string? Code, int KeyCode) Find(string key, KeyLocation location) => Array.Find(
        location switch { KeyLocation.Standard => Printable, KeyLocation.Numpad => Numpad, _ => [] },
        each => key.Length == 1 && each.Characters.Contains(key, StringComparison.Ordinal));
}
