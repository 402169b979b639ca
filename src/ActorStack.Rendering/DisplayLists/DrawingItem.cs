using SkiaSharp;

namespace ActorStack.Rendering.DisplayLists;

/// <summary>An item that only draws: nothing asks for its type, and it neither merges nor hides part of its bounds.</summary>
internal sealed class DrawingItem(ItemSource source, string name, SKRect bounds, Action<SKCanvas> draw) : DisplayItem(source)
{
    public override SKRect Bounds => bounds;

    public override string Describe() => name;

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        var saved = canvas.Save();
        draw(canvas);
        canvas.RestoreToCount(saved);
    }
}
