using System.Globalization;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Writes numbers in the predefined counter styles. An unknown style, or a number out of its range, is decimal.</summary>
internal static class CounterStyles
{
    private static readonly (int Value, string Symbol)[] RomanNumerals =
    [
        (1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"),
        (4, "IV"), (1, "I"),
    ];

    public static string Format(int value, string style) => style switch
    {
        "none" => "",
        "disc" => "\u2022",
        "circle" => "\u25E6",
        "square" => "\u25A0",
        "decimal-leading-zero" => value.ToString("00", CultureInfo.InvariantCulture),
        "upper-roman" when value is > 0 and < 4000 => Roman(value),
        "lower-roman" when value is > 0 and < 4000 => Roman(value).ToLowerInvariant(),
        "lower-alpha" or "lower-latin" when value > 0 => Alphabetic(value, "abcdefghijklmnopqrstuvwxyz"),
        "upper-alpha" or "upper-latin" when value > 0 => Alphabetic(value, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
        "lower-greek" when value > 0 => Alphabetic(value, "αβγδεζηθικλμνξοπρστυφχψω"),
        "armenian" or "upper-armenian" when value is > 0 and < 10_000 => ByPlace(value, "ԱԲԳԴԵԶԷԸԹԺԻԼԽԾԿՀՁՂՃՄՅՆՇՈՉՊՋՌՍՎՏՐՑՒՓՔ"),
        "lower-armenian" => Format(value, "armenian").ToLowerInvariant(),
        "georgian" when value is > 0 and < 20_000 => ByPlace(value, "აბგდევზჱთიკლმნჲოპჟრსტჳფქღყშჩცძწჭხჴჯჰჵ"),
        "cjk-decimal" => Digits(value, digit => "〇一二三四五六七八九"[digit]),
        _ => Digits(value, digit => (char)(ZeroOf(style) + digit)),
    };

    private static char ZeroOf(string style) => style switch
    {
        "arabic-indic" => '\u0660',
        "persian" => '\u06F0',
        "devanagari" => '\u0966',
        "bengali" => '\u09E6',
        "thai" => '\u0E50',
        _ => '0',
    };

    private static string Digits(int value, Func<int, char> symbol) =>
        string.Concat(value.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? c : symbol(c - '0')));

    private static string Alphabetic(int value, string letters) =>
        value == 0 ? "" : Alphabetic((value - 1) / letters.Length, letters) + letters[(value - 1) % letters.Length];

    /// <summary>Nine letters for the units, nine for the tens, and so on. A zero is left out.</summary>
    private static string ByPlace(int value, ReadOnlySpan<char> letters) =>
        (value < 10 ? "" : ByPlace(value / 10, letters[9..])) + (value % 10 == 0 ? "" : letters[(value % 10) - 1].ToString());

    private static string Roman(int value) =>
        value > 0 && Array.Find(RomanNumerals, numeral => numeral.Value <= value) is var (part, symbol)
            ? symbol + Roman(value - part)
            : "";
}
