using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>An outline. Those of the parts of one inline box merge, so that no line is drawn where they overlap.</summary>
internal sealed class OutlineItem(ItemSource source, RoundedRect box, ComputedStyle style) : DisplayItem(source)
{
    /// <summary>Each part is clipped by all the others, so a long inline box is merged in groups of this many.</summary>
    private const int MaxParts = 64;

    private readonly List<Border> _parts = [Around(box, style)];

    public override SKRect Bounds => _parts.Aggregate(SKRect.Empty, (bounds, part) => bounds.Join(part.Outer.Rect));

    public override string Describe() => "Outline";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        foreach (var part in _parts)
        {
            canvas.Save();
            _parts.FindAll(other => !ReferenceEquals(other, part)).ForEach(other => other.Inner.Clip(canvas, SKClipOperation.Difference));
            part.Draw(canvas);
            canvas.Restore();
        }
    }

    public override bool TryMerge(DisplayItem below)
    {
        if (below is not OutlineItem other || !Source!.IsSameBoxAs(other.Source) || _parts.Count >= MaxParts)
        {
            return false;
        }

        _parts.AddRange(other._parts);
        return true;
    }

    private static Border Around(RoundedRect box, ComputedStyle style)
    {
        var line = style.OutlineStyle == BorderStyle.Auto ? BorderStyle.Solid : style.OutlineStyle;
        var side = new BorderSide(Math.Max(1, MathF.Floor(style.OutlineWidth)), line, style.Resolve(style.OutlineColor));
        var offset = Math.Max(MathF.Truncate(style.OutlineOffset), -MathF.Floor(Math.Min(box.Rect.Width, box.Rect.Height) / 2));
        return new Border(box.Inset(-offset - side.Width), [side, side, side, side]);
    }
}
