namespace ActorStack.Rendering.Style.Parsing;

internal enum Dimension : byte { Number, Length, Angle, Resolution }

/// <summary>
/// A number, dimension or calculation in canonical units: pixels, degrees or dots per pixel. Percentages count as lengths.
/// </summary>
internal readonly record struct Quantity(Dimension Dimension, float Value, float? Percent = null, Func<float, float>? Formula = null)
{
    public bool NeedsBasis => Percent is not null || Formula is not null;

    public float Resolve(float basis) => Formula?.Invoke(basis) ?? Value + (basis * (Percent ?? 0) / 100);

    public Quantity Times(float factor) =>
        Formula is { } formula
            ? this with { Formula = basis => formula(basis) * factor }
            : new(Dimension, Value * factor, Percent * factor);

    public Quantity Plus(Quantity other) => Formula is null && other.Formula is null
        ? new(Dimension, Value + other.Value, Percent + other.Percent ?? Percent ?? other.Percent)
        : Combine(other, (a, b) => a + b);

    /// <summary>Applies an operation now if it can, and otherwise when the basis of percentages is known.</summary>
    public Quantity Combine(Quantity other, Func<float, float, float> operation)
    {
        var self = this;
        return NeedsBasis || other.NeedsBasis
            ? new(Dimension, 0, null, basis => operation(self.Resolve(basis), other.Resolve(basis)))
            : new(Dimension, operation(Value, other.Value));
    }
}
