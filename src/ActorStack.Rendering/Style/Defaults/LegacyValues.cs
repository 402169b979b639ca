using System.Globalization;
using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Style.Defaults;

/// <summary>
/// Reads attribute values by HTML's forgiving rules and writes them as CSS. Null means that the attribute has no effect.
/// </summary>
internal static class LegacyValues
{
    private static readonly string[] FontSizes = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];

    /// <summary>The integer that the text begins with.</summary>
    public static int? Integer(string? text)
    {
        var span = text.AsSpan().TrimStart();
        var sign = span is ['+' or '-', ..] ? 1 : 0;
        var digits = span[sign..].IndexOfAnyExceptInRange('0', '9');
        return int.TryParse(digits < 0 ? span : span[..(sign + digits)], CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    public static string? Pixels(string? text) => Integer(text) is >= 0 and var pixels ? $"{pixels}px" : null;

    /// <summary>A number of pixels or a percentage, whatever follows it.</summary>
    public static string? Dimension(string? text, bool allowsZero = true)
    {
        var trimmed = text?.TrimStart() ?? "";
        var number = string.Concat(trimmed.TakeWhile(c => char.IsAsciiDigit(c) || c == '.'));
        return float.TryParse(number, CultureInfo.InvariantCulture, out var value) && (allowsZero || value > 0)
            ? number.TrimEnd('.') + (trimmed.AsSpan(number.Length) is ['%', ..] ? "%" : "px")
            : null;
    }

    /// <summary>The rows or columns of a frameset as grid tracks. Without a star among them, they share the space in proportion.</summary>
    public static string Tracks(string text) => string.Join(' ', text.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(size =>
        size.Contains('*') || !text.Contains('*') ? $"minmax(0,{Integer(size) ?? 1}fr)" : Dimension(size) ?? "0"));

    public static string? FontSize(string? text) =>
        Integer(text) is { } size ? FontSizes[Math.Clamp(text!.TrimStart()[0] is '+' or '-' ? size + 3 : size, 1, 7) - 1] : null;

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' or < ' ' ? $"\\{(int)c:x} " : $"{c}"))}\"";

    // https://html.spec.whatwg.org/#rules-for-parsing-a-legacy-colour-value
    public static string? Color(string? text)
    {
        text = text?.Trim().ToLowerInvariant();
        if (text is null or "" or "transparent")
        {
            return null;
        }

        if (ColorValues.Named(text) is not null || (text is ['#', _, _, _] && text[1..].All(char.IsAsciiHexDigit)))
        {
            return text;
        }

        var digits = string.Concat(text.Take(128).Skip(text[0] == '#' ? 1 : 0).Select(c => char.IsAsciiHexDigit(c) ? c : '0'));
        var length = Math.Max(1, (digits.Length + 2) / 3);
        var parts = digits.PadRight(length * 3, '0').Chunk(length).Select(part => new string(part)[Math.Max(0, length - 8)..]).ToArray();
        while (parts[0].Length > 2 && parts.All(part => part[0] == '0'))
        {
            parts = Array.ConvertAll(parts, part => part[1..]);
        }

        return "#" + string.Concat(parts.Select(part => part.PadLeft(2, '0')[..2]));
    }
}
