using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Parsing;
using SkiaSharp;

namespace ActorStack.Rendering.Css;

/// <summary>Tests one parenthesised feature, in its boolean, plain or range form.</summary>
internal sealed class MediaFeatures(SKSize size, bool scripting)
{
    public bool? Test(Token feature)
    {
        var reader = new ValueReader(feature.Children, new ValueContext { Viewport = size });
        var result = feature.Children switch
        {
            [{ Keyword: { } name }] => IsSet(name, reader),
            [{ Keyword: { } name }, { Text: ":" }, ..] => TestPlain(name.Replace("-webkit-", ""), reader),
            _ => TestRange(reader),
        };
        return feature.Type == TokenType.Parentheses && reader.Succeeded ? result : null;
    }

    private float? Quantity(string name) => name switch
    {
        "width" or "device-width" or "inline-size" => size.Width,
        "height" or "device-height" or "block-size" => size.Height,
        "aspect-ratio" or "device-aspect-ratio" => size.Width / size.Height,
        "resolution" or "device-pixel-ratio" or "-webkit-transform-3d" => 1,
        "color" => 8,
        "color-index" or "monochrome" or "grid" => 0,
        _ => null,
    };

    private string? State(string name) => name switch
    {
        "orientation" => size.Width > size.Height ? "landscape" : "portrait",
        "prefers-color-scheme" => "light",
        "prefers-reduced-motion" or "prefers-contrast" or "prefers-reduced-transparency" => "no-preference",
        "forced-colors" => "none",
        "hover" or "any-hover" => "hover",
        "pointer" or "any-pointer" => "fine",
        "scripting" => scripting ? "enabled" : "none",
        "display-mode" => "browser",
        "color-gamut" => "srgb",
        "dynamic-range" => "standard",
        "update" => "fast",
        _ => null,
    };

    private bool IsSet(string name, ValueReader reader)
    {
        reader.Next();
        return Quantity(name) is { } quantity ? quantity != 0 : (State(name) ?? reader.Fail("")) is not ("none" or "no-preference");
    }

    private bool TestPlain(string name, ValueReader reader)
    {
        reader.Rewind(2);
        if (State(name) is { } state)
        {
            return reader.Next().Keyword == state;
        }

        var bound = name.StartsWith("min-", StringComparison.Ordinal) ? 1 : name.StartsWith("max-", StringComparison.Ordinal) ? -1 : 0;
        var order = (Quantity(bound == 0 ? name : name[4..]) ?? reader.Fail(0f)).CompareTo(Value(reader));
        return order == 0 || order == bound;
    }

    private bool TestRange(ValueReader reader)
    {
        var left = Value(reader);
        var holds = true;
        do
        {
            var wanted = reader.Accept('<') ? -1 : reader.Accept('>') ? 1 : 0;
            var orEqual = reader.Accept('=');
            reader.Require(wanted != 0 || orEqual);
            var right = Value(reader);
            holds &= left == right ? orEqual : left.CompareTo(right) == wanted;
            left = right;
        }
        while (!reader.AtEnd);
        return holds;
    }

    private float Value(ValueReader reader)
    {
        if (reader.Current.Type == TokenType.Ident)
        {
            return Quantity(reader.Next().Name) ?? reader.Fail(0f);
        }

        var value = reader.Quantity().Value;
        return reader.Accept('/') ? value / reader.Number() : value;
    }
}
