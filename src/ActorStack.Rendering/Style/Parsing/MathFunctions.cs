using ActorStack.Rendering.Css.Syntax;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary><c>calc()</c> and its relatives: https://drafts.csswg.org/css-values/#math.</summary>
internal static class MathFunctions
{
    /// <summary>A sum with a percentage in it evaluates recursively, so its length is bounded.</summary>
    private const int MaxTokens = 256;

    public static Quantity Calculation(this ValueReader reader)
    {
        var name = reader.Current.Name;
        if (reader.Current.Children.Length > MaxTokens)
        {
            return reader.Fail<Quantity>();
        }

        var (rounding, arguments) = reader.Inside(inner => (name == "round" ? Rounding(inner) : null, inner.CommaSeparated(Sum)));
        reader.Require(Array.TrueForAll(arguments, argument => argument.Dimension == arguments[0].Dimension));
        return (name, arguments) switch
        {
            ("calc" or "-webkit-calc" or "", [var only]) => only,
            ("min", _) => arguments.Aggregate((a, b) => a.Combine(b, Math.Min)),
            ("max", _) => arguments.Aggregate((a, b) => a.Combine(b, Math.Max)),
            ("clamp", [var least, var wanted, var most]) => wanted.Combine(most, Math.Min).Combine(least, Math.Max),
            ("round", [var value, var step]) => value.Combine(step, (a, b) => rounding!(a / b) * b),
            ("round", [{ Dimension: Dimension.Number } value]) => new(Dimension.Number, rounding!(value.Value)),
            ("mod", [var value, var step]) => value.Combine(step, (a, b) => a - (MathF.Floor(a / b) * b)),
            ("rem", [var value, var step]) => value.Combine(step, (a, b) => a % b),
            ("pow", [var value, var power]) => value.Combine(power, MathF.Pow),
            ("sign", [var value]) => new(Dimension.Number, value.Value > 0 ? 1 : value.Value < 0 ? -1 : 0),
            ("abs", [var value]) => value.Combine(default, (a, _) => Math.Abs(a)),
            ("sqrt", [var value]) => new(Dimension.Number, MathF.Sqrt(value.Value)),
            ("sin", [var angle]) => new(Dimension.Number, MathF.Sin(Radians(angle))),
            ("cos", [var angle]) => new(Dimension.Number, MathF.Cos(Radians(angle))),
            ("tan", [var angle]) => new(Dimension.Number, MathF.Tan(Radians(angle))),
            _ => reader.Fail<Quantity>(),
        };
    }

    private static Func<float, float> Rounding(ValueReader reader)
    {
        var strategy = reader.Current.Keyword is "nearest" or "up" or "down" or "to-zero" ? reader.Next().Name : null;
        reader.Require(strategy is null || reader.Accept(','));
        return strategy switch
        {
            "up" => MathF.Ceiling,
            "down" => MathF.Floor,
            "to-zero" => MathF.Truncate,
            _ => value => MathF.Floor(value + 0.5f),
        };
    }

    private static float Radians(Quantity angle) => angle.Dimension == Dimension.Angle ? float.DegreesToRadians(angle.Value) : angle.Value;

    private static Quantity Sum(ValueReader reader)
    {
        var sum = Product(reader);
        while (reader.Current.Is('+') || reader.Current.Is('-'))
        {
            var sign = reader.Next().Is('+') ? 1 : -1;
            var term = Product(reader);
            reader.Require(term.Dimension == sum.Dimension);
            sum = sum.Plus(term.Times(sign));
        }

        return sum;
    }

    private static Quantity Product(ValueReader reader)
    {
        var product = Operand(reader);
        while (reader.Current.Is('*') || reader.Current.Is('/'))
        {
            var divides = reader.Next().Is('/');
            var factor = Operand(reader);
            product = (divides, product.Dimension, factor.Dimension) switch
            {
                (_, _, Dimension.Number) => product.Times(divides ? 1 / factor.Value : factor.Value),
                (false, Dimension.Number, _) => factor.Times(product.Value),
                (true, _, _) when product.Dimension == factor.Dimension => new(Dimension.Number, product.Value / factor.Value),
                _ => reader.Fail(product),
            };
        }

        return product;
    }

    private static Quantity Operand(ValueReader reader) => reader.Current.Type switch
    {
        TokenType.Parentheses or TokenType.Function => reader.Calculation(),
        TokenType.Ident => new(Dimension.Number, reader.Next().Name switch
        {
            "pi" => MathF.PI,
            "e" => MathF.E,
            "infinity" => NumericValues.Largest,
            "-infinity" => -NumericValues.Largest,
            _ => reader.Fail(0f),
        }),
        _ => reader.Quantity(),
    };
}
