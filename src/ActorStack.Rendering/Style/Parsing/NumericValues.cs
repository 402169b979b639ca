using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Numbers, lengths, percentages and angles, with their units.</summary>
internal static class NumericValues
{
    /// <summary>Every number is clamped to this, as in Chromium, so that sums of lengths stay finite.</summary>
    public const float Largest = 33_554_431;

    public static Quantity Quantity(this ValueReader reader)
    {
        var token = reader.Current.Type == TokenType.Function ? null : reader.Next();
        var quantity = token?.Type switch
        {
            null => reader.Calculation(),
            TokenType.Number => new(Dimension.Number, token.Number),
            TokenType.Percentage => new(Dimension.Length, 0, token.Number),
            TokenType.Dimension => Unit(token.Name, reader).Times(token.Number),
            _ => reader.Fail<Quantity>(),
        };
        var formula = quantity.Formula;
        return new(quantity.Dimension, Finite(quantity.Value), quantity.Percent is { } percent ? Finite(percent) : null,
            formula is null ? null : basis => Finite(formula(basis)));
    }

    public static float Number(this ValueReader reader) =>
        reader.Quantity() is { Dimension: Dimension.Number } number ? number.Value : reader.Fail(0f);

    public static float NonNegativeNumber(this ValueReader reader) => Math.Max(0, reader.NotNegative().Number());

    public static int Integer(this ValueReader reader) => reader.Current is { Type: TokenType.Number, IsInteger: true }
        ? int.CreateSaturating(double.Parse(reader.Next().Digits, System.Globalization.CultureInfo.InvariantCulture))
        : reader.Current.Type == TokenType.Function ? (int)MathF.Floor(reader.Number() + 0.5f) : reader.Fail(0);

    public static int PositiveInteger(this ValueReader reader) => reader.Integer() is > 0 and var value ? value : reader.Fail(1);

    /// <summary>A number, or a percentage of the given whole.</summary>
    public static float NumberOrPercent(this ValueReader reader, float whole = 1) => reader.Quantity() switch
    {
        { Dimension: Dimension.Number } number => number.Value,
        { NeedsBasis: true } percentage => percentage.Resolve(whole),
        _ => reader.Fail(0f),
    };

    public static float Angle(this ValueReader reader) =>
        reader.Quantity() is ({ Dimension: Dimension.Angle } or { Dimension: Dimension.Number, Value: 0 }) and var angle
            ? angle.Value
            : reader.Fail(0f);

    public static Length LengthOrPercent(this ValueReader reader)
    {
        var isBare = reader.Current is { Type: TokenType.Number } bare && (bare.Number == 0 || reader.Context.AllowsQuirks);
        var quantity = reader.Quantity();
        reader.Require(isBare || quantity.Dimension == Dimension.Length);
        return new(
            quantity.NeedsBasis ? LengthKind.Percentage : LengthKind.Fixed, quantity.Value, quantity.Percent ?? 0, quantity.Formula);
    }

    public static Length NonNegativeLength(this ValueReader reader) => reader.NotNegative().LengthOrPercent() switch
    {
        { IsFixed: true, Pixels: < 0 } => default,
        { HasPercent: true } sum when sum.Formula is not null || sum.Pixels < 0 || sum.Percent < 0 =>
            sum with { Formula = basis => Math.Max(0, sum.Resolve(basis)) },
        var length => length,
    };

    public static Length LengthOrAuto(this ValueReader reader) => reader.Accept("auto") ? Length.Auto : reader.LengthOrPercent();

    public static float Pixels(this ValueReader reader) =>
        reader.LengthOrPercent() is { IsFixed: true } length ? length.Pixels : reader.Fail(0f);

    public static float NonNegativePixels(this ValueReader reader) => Math.Max(0, reader.NotNegative().Pixels());

    // A negative literal is a syntax error, while a negative calculation is clamped.
    private static ValueReader NotNegative(this ValueReader reader)
    {
        reader.Require(reader.Current.Number >= 0);
        return reader;
    }

    private static float Finite(float value) => float.IsNaN(value) ? 0 : Math.Clamp(value, -Largest, Largest);

    private static Quantity Unit(string unit, ValueReader reader) => unit switch
    {
        "deg" => new(Dimension.Angle, 1),
        "grad" => new(Dimension.Angle, 0.9f),
        "rad" => new(Dimension.Angle, 180 / MathF.PI),
        "turn" => new(Dimension.Angle, 360),
        "dppx" or "x" => new(Dimension.Resolution, 1),
        "dpi" => new(Dimension.Resolution, 1 / 96f),
        "dpcm" => new(Dimension.Resolution, 2.54f / 96),
        _ => new(Dimension.Length, PixelsPer(unit, reader.Context) ?? reader.Fail(0f)),
    };

    // Font sizes and containers are zoomed already.
    private static float? PixelsPer(string unit, ValueContext context) => unit switch
    {
        "rem" => context.Root.SpecifiedFontSize.Pixels * context.Zoom / context.Root.Zoom,
        ['r', .. var rest] => FontUnit(rest, context.Root, context) * context.Zoom / context.Root.Zoom,
        ['c', 'q', .. var axis] => Hundredth(axis, context.Container ?? context.Viewport),
        _ => (UnzoomedUnit(unit, context) * context.Zoom) ?? FontUnit(unit, context.Basis, context),
    };

    private static float? UnzoomedUnit(string unit, ValueContext context) => unit switch
    {
        "px" => 1,
        "in" => 96,
        "cm" => (float)(96 / 2.54),
        "mm" => (float)(96 / 25.4),
        "q" => (float)(96 / 101.6),
        "pt" => 96 / 72f,
        "pc" => 16,
        ['v', .. var axis] => Hundredth(axis, context.Viewport),
        ['s' or 'l' or 'd', 'v', .. var axis] => Hundredth(axis, context.Viewport),
        _ => null,
    };

    private static float? FontUnit(string unit, ComputedStyle style, ValueContext context) => unit switch
    {
        "em" or "ic" => style.FontSize,
        "ex" => context.MetricsOf(style).XHeight,
        "ch" => context.MetricsOf(style).ZeroWidth,
        "cap" => context.MetricsOf(style).CapHeight,
        "lh" => style.LineHeight is { } height
            ? height.Value * (height.IsFactor ? style.FontSize : 1)
            : context.MetricsOf(style).NormalLineHeight,
        _ => null,
    };

    private static float? Hundredth(string axis, SKSize size) => axis switch
    {
        "w" or "i" => size.Width / 100,
        "h" or "b" => size.Height / 100,
        "min" => Math.Min(size.Width, size.Height) / 100,
        "max" => Math.Max(size.Width, size.Height) / 100,
        _ => null,
    };
}
