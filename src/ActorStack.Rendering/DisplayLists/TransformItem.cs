using System.Numerics;
using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>Paints its items through a matrix. They lie in one plane, which is flattened onto the page.</summary>
internal sealed class TransformItem(ItemSource source, DisplayList items, Matrix4x4 matrix, bool hidesBackface = false)
    : WrapListItem(source, items)
{
    private readonly SKMatrix _flat = Flatten(matrix);

    public Matrix4x4 Matrix => matrix;

    /// <summary>The parent box whose three-dimensional space the plane shares, if it has <c>preserve-3d</c>.</summary>
    public ItemSource? Space { get; init; }

    public override SKRect Bounds => IsShown ? TransformRect(ContentBounds, _flat) : SKRect.Empty;

    public override bool IsOpaque => KeepsRectangles && base.IsOpaque;

    public override SKColor? UniformColor => KeepsRectangles ? base.UniformColor : null;

    /// <summary>How near the viewer the middle of the plane is.</summary>
    public float Depth =>
        Vector4.Transform(new Vector2(ContentBounds.MidX, ContentBounds.MidY), matrix) is var middle ? middle.Z / middle.W : 0;

    private bool KeepsRectangles => _flat is { Persp0: 0, Persp1: 0 } and ({ SkewX: 0, SkewY: 0 } or { ScaleX: 0, ScaleY: 0 });

    /// <summary>A singular matrix leaves nothing to see or to hit.</summary>
    private bool IsShown => _flat.IsInvertible && Matrix4x4.Invert(matrix, out var inverse) && !(hidesBackface && inverse.M33 < 0);

    /// <summary>The smallest rectangle around a rectangle's image.</summary>
    public static SKRect TransformRect(SKRect rect, SKMatrix transform) =>
        rect.HasArea() ? transform.MapRect(rect).Within(Geometry.Everything) : SKRect.Empty;

    /// <summary>A rectangle around everything whose image lies in the given one.</summary>
    public static SKRect UntransformRect(SKRect rect, SKMatrix transform) =>
        !transform.TryInvert(out var inverse) ? SKRect.Empty
        : transform is { Persp0: 0, Persp1: 0 } ? TransformRect(rect, inverse)
        : Geometry.Everything;

    public static SKMatrix Flatten(Matrix4x4 m) => new(m.M11, m.M21, m.M41, m.M12, m.M22, m.M42, m.M14, m.M24, m.M44);

    /// <summary>Rounds entries that are whole but for the error of floats, so that a quarter turn lands on pixels.</summary>
    public static Matrix4x4 Tidy(Matrix4x4 matrix)
    {
        for (var i = 0; i < 16; i++)
        {
            var (row, column) = (i / 4, i % 4);
            var (value, tolerance) = (matrix[row, column], column == 3 ? 1e-9f : row == 3 ? 2e-3f : 2e-6f);
            matrix[row, column] = Math.Abs(value - MathF.Round(value)) < tolerance ? MathF.Round(value) : value;
        }

        return matrix;
    }

    /// <summary>The same plane, with its items, after an ancestor's transform.</summary>
    public TransformItem Then(Matrix4x4 outer, ItemSource newSource, ItemSource? space) =>
        new(newSource, List, Tidy(matrix * outer), hidesBackface) { Space = space };

    public override string Describe() => FormattableString.Invariant(
        $"Transform [{matrix.M11:0.###} {matrix.M12:0.###} {matrix.M21:0.###} {matrix.M22:0.###} {matrix.M41:0.##} {matrix.M42:0.##}]");

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        canvas.Save();
        canvas.Concat(_flat);
        base.Paint(canvas, cancellation);
        canvas.Restore();
    }

    public override ItemSource? HitTest(SKPoint point) => IsShown ? base.HitTest(_flat.Invert().MapPoint(point)) : null;

    public override bool ComputeVisibility(VisibleRegion region) =>
        base.ComputeVisibility(new VisibleRegion(UntransformRect(VisibleRect.RoundedOut(), _flat)));

    public override bool TryMerge(DisplayItem below) =>
        below is TransformItem other && Source!.IsSameBoxAs(other.Source) && other.Matrix == matrix && IsShown == other.IsShown
            && Absorb(other);
}
