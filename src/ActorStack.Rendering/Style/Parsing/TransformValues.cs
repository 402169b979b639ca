using System.Numerics;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>Transform functions, and the properties <c>translate</c>, <c>rotate</c> and <c>scale</c>.</summary>
internal static class TransformValues
{
    public static TransformStep[] TransformList(this ValueReader reader) => reader.Accept("none") ? [] : reader.OneOrMore(Function);

    public static TransformStep? Translation(this ValueReader reader) => reader.Accept("none")
        ? null
        : Translate(
            reader.LengthOrPercent(), reader.Optional(NumericValues.LengthOrPercent, default), reader.Optional(NumericValues.Pixels, 0));

    public static TransformStep? Scaling(this ValueReader reader)
    {
        if (reader.Accept("none"))
        {
            return null;
        }

        var x = Factor(reader);
        return Scale(x, reader.Optional(Factor, x), reader.Optional(Factor, 1));
    }

    public static TransformStep? Rotation(this ValueReader reader)
    {
        if (reader.Accept("none"))
        {
            return null;
        }

        var angleFirst = reader.Current.Type != TokenType.Number && reader.Try(NumericValues.Angle, out var angle) ? angle : (float?)null;
        var axis = reader.Accept("x") ? Vector3.UnitX : reader.Accept("y") ? Vector3.UnitY : reader.Accept("z") ? Vector3.UnitZ
            : reader.Optional(r => new(r.Number(), r.Number(), r.Number()), Vector3.UnitZ);
        return Rotate(axis, angleFirst ?? reader.Angle());
    }

    private static TransformStep Function(ValueReader reader)
    {
        var name = reader.Current.Type == TokenType.Function ? reader.Current.Name : "";
        return reader.Inside(r => name switch
        {
            "translate" => Translate(r.LengthOrPercent(), r.Accept(',') ? r.LengthOrPercent() : default, 0),
            "translate3d" => Translate(r.LengthOrPercent(), Comma(r).LengthOrPercent(), Comma(r).Pixels()),
            "translatex" => Translate(r.LengthOrPercent(), default, 0),
            "translatey" => Translate(default, r.LengthOrPercent(), 0),
            "translatez" => Translate(default, default, r.Pixels()),
            "scale" when Factor(r) is var x => Scale(x, r.Accept(',') ? Factor(r) : x, 1),
            "scale3d" => Scale(Factor(r), Factor(Comma(r)), Factor(Comma(r))),
            "scalex" => Scale(Factor(r), 1, 1),
            "scaley" => Scale(1, Factor(r), 1),
            "scalez" => Scale(1, 1, Factor(r)),
            "rotate" or "rotatez" => Rotate(Vector3.UnitZ, r.Angle()),
            "rotatex" => Rotate(Vector3.UnitX, r.Angle()),
            "rotatey" => Rotate(Vector3.UnitY, r.Angle()),
            "rotate3d" => Rotate(new(r.Number(), Comma(r).Number(), Comma(r).Number()), Comma(r).Angle()),
            "skew" => Skew(r.Angle(), r.Accept(',') ? r.Angle() : 0),
            "skewx" => Skew(r.Angle(), 0),
            "skewy" => Skew(0, r.Angle()),
            "perspective" => new(Matrix4x4.Identity with { M34 = r.Accept("none") ? 0 : -1 / Math.Max(1, r.NonNegativePixels()) }),
            "matrix" when r.CommaSeparated(NumericValues.Number) is { Length: 6 } m =>
                new(new(new Matrix3x2(m[0], m[1], m[2], m[3], m[4], m[5]))),
            "matrix3d" when r.CommaSeparated(NumericValues.Number) is { Length: 16 } m =>
                new(new(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10], m[11], m[12], m[13], m[14], m[15])),
            _ => r.Fail<TransformStep>(),
        });
    }

    private static ValueReader Comma(ValueReader reader)
    {
        reader.Require(reader.Accept(','));
        return reader;
    }

    private static float Factor(ValueReader reader) => reader.NumberOrPercent();

    private static TransformStep Translate(Length x, Length y, float z) => new(Matrix4x4.CreateTranslation(0, 0, z), new(x, y));

    private static TransformStep Scale(float x, float y, float z) => new(Matrix4x4.CreateScale(x, y, z));

    private static TransformStep Skew(float x, float y) =>
        new(Matrix4x4.Identity with { M21 = (float)double.TanPi(x / 180.0), M12 = (float)double.TanPi(y / 180.0) });

    // Written out so that right angles give exact zeros and ones, which keeps turned boxes on the pixel grid.
    private static TransformStep Rotate(Vector3 axis, float degrees)
    {
        if (axis == Vector3.Zero)
        {
            return new(Matrix4x4.Identity);
        }

        var (sin, cos) = ((float)double.SinPi(degrees / 180.0), (float)double.CosPi(degrees / 180.0));
        var unit = Vector3.Normalize(axis);
        var (x, y, z) = (Turn(Vector3.UnitX), Turn(Vector3.UnitY), Turn(Vector3.UnitZ));
        return new(new(x.X, x.Y, x.Z, 0, y.X, y.Y, y.Z, 0, z.X, z.Y, z.Z, 0, 0, 0, 0, 1));

        Vector3 Turn(Vector3 vector)
        {
            var along = unit * Vector3.Dot(unit, vector);
            return along + ((vector - along) * cos) + (Vector3.Cross(unit, vector) * sin);
        }
    }
}
