using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Boxes;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using AngleSharp.Html.Dom;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>What the browser itself draws: form controls, in Chromium's light theme, and list bullets.</summary>
internal static class Widgets
{
    private static readonly SKColor Accent = new(0, 117, 255), Edge = new(118, 118, 118), Face = new(239, 239, 239),
        Good = new(16, 124, 16);

    public static DisplayItem Item(BoxFragment box, SKRect rect, ItemSource source) =>
        new DrawingItem(source, $"Widget {box.Widget}", rect.Grown(1), canvas => Draw(canvas, box, rect));

    public static DisplayItem Marker(SymbolFragment marker, SKRect rect, ItemSource source) =>
        new DrawingItem(source, "Marker", rect.Grown(1), canvas => DrawMarker(canvas, marker, rect));

    private static void DrawMarker(SKCanvas canvas, SymbolFragment marker, SKRect rect)
    {
        var isRing = marker.Symbol == MarkerSymbol.Circle;
        using var paint = new SKPaint { Color = marker.Style.Color, IsAntialias = true, IsStroke = isRing, StrokeWidth = 1 };
        switch (marker.Symbol)
        {
            case MarkerSymbol.Disc or MarkerSymbol.Circle:
                canvas.DrawOval(rect, paint);
                break;
            case MarkerSymbol.Square:
                canvas.DrawRect(rect, paint);
                break;
            case MarkerSymbol.DisclosureOpen:
                DrawFigure(canvas, rect, paint, [new(0, 0.07f), new(0.5f, 0.93f), new(1, 0.07f)]);
                break;
            default:
                var (back, tip) = marker.Style.Direction == Direction.Rtl ? (1, 0.14f) : (0, 0.86f);
                DrawFigure(canvas, rect, paint, [new(back, 0), new(tip, 0.5f), new(back, 1)]);
                break;
        }
    }

    private static void Draw(SKCanvas canvas, BoxFragment box, SKRect rect)
    {
        var edge = box.Element?.HasAttribute("disabled") == true ? Edge.WithAlpha(77) : Edge;
        var (style, accent) = (box.Style, box.Style.AccentColor is { } own ? box.Style.Resolve(own) : Accent);
        switch (box.Widget)
        {
            case Widget.Checkbox or Widget.Radio:
                var isChecked = box.Element is IHtmlInputElement { IsChecked: true };
                DrawCheckable(canvas, rect, box.Widget == Widget.Radio, isChecked, edge, edge == Edge ? accent : edge);
                break;
            case Widget.Range:
                DrawSlider(canvas, rect, ControlValues.FractionOf(box.Element), accent);
                break;
            case Widget.Progress or Widget.Meter:
                DrawBar(canvas, rect, ControlValues.FractionOf(box.Element), box.Widget == Widget.Meter ? Good : accent);
                break;
            case not Widget.SelectArrow:
                DrawPlate(canvas, rect, 2, style.Resolve(style.BackgroundColor) is { Alpha: > 0 } fill ? fill : SKColors.White, edge);
                break;
        }

        if (box.Widget is Widget.Select or Widget.SelectArrow)
        {
            var arrow = SKRect.Create(style.IsRtl ? rect.Left + 5 : rect.Right - 13, rect.MidY - 2, 8, 4);
            DrawStroke(canvas, arrow, style.Color, 2, [new(0, 0), new(0.5f, 1), new(1, 0)]);
        }
    }

    private static void DrawCheckable(SKCanvas canvas, SKRect rect, bool isRadio, bool isChecked, SKColor edge, SKColor accent)
    {
        var side = Math.Min(rect.Width, rect.Height);
        var square = SKRect.Create(rect.MidX - (side / 2), rect.MidY - (side / 2), side, side).Snapped();

        DrawPlate(canvas, square, isRadio ? side / 2 : 2, isChecked && !isRadio ? accent : SKColors.White, isChecked ? accent : edge);
        if (isChecked && isRadio)
        {
            DrawPlate(canvas, square.Grown(-side * 0.2f), side, accent, accent);
        }
        else if (isChecked)
        {
            DrawStroke(canvas, square, SKColors.White, side * 0.16f, [new(0.2f, 0.5f), new(0.4f, 0.7f), new(0.8f, 0.2f)]);
        }
    }

    private static void DrawSlider(SKCanvas canvas, SKRect rect, float position, SKColor accent)
    {
        const float Thumb = 16;
        DrawBar(canvas, rect, position, accent);
        var thumb = SKRect.Create(rect.Left + ((rect.Width - Thumb) * position), rect.MidY - (Thumb / 2), Thumb, Thumb);
        DrawPlate(canvas, thumb.Within(rect), Thumb / 2, accent, accent);
    }

    private static void DrawBar(SKCanvas canvas, SKRect rect, float filled, SKColor color)
    {
        var track = SKRect.Inflate(rect, 0, -rect.Height / 4).Snapped();
        DrawPlate(canvas, track, track.Height / 2, Face, new SKColor(178, 178, 178));
        canvas.Save();
        canvas.ClipRect(track with { Right = track.Left + (track.Width * filled) });
        DrawPlate(canvas, track, track.Height / 2, color, color);
        canvas.Restore();
    }

    private static void DrawPlate(SKCanvas canvas, SKRect rect, float radius, SKColor fill, SKColor edge)
    {
        using var paint = new SKPaint { Color = fill, IsAntialias = true };
        canvas.DrawRoundRect(rect.Grown(-0.5f), radius, radius, paint);
        (paint.Color, paint.IsStroke, paint.StrokeWidth) = (edge, true, 1);
        canvas.DrawRoundRect(rect.Grown(-0.5f), radius, radius, paint);
    }

    private static void DrawStroke(SKCanvas canvas, SKRect rect, SKColor color, float width, SKPoint[] points)
    {
        using var paint = new SKPaint { Color = color, IsAntialias = true, IsStroke = true, StrokeWidth = width };
        DrawFigure(canvas, rect, paint, points);
    }

    /// <summary>Joins points that are given as fractions of a rectangle.</summary>
    private static void DrawFigure(SKCanvas canvas, SKRect rect, SKPaint paint, SKPoint[] points)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(Array.ConvertAll(
            points, point => new SKPoint(rect.Left + (point.X * rect.Width), rect.Top + (point.Y * rect.Height))), !paint.IsStroke);
        using var figure = builder.Detach();
        canvas.DrawPath(figure, paint);
    }
}
