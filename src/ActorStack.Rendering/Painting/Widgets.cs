using ActorStack.Rendering.DisplayLists;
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
        switch (box.Widget, box.Element)
        {
            case (Widget.Checkbox or Widget.Radio, var element):
                DrawCheckable(canvas, rect, box.Widget == Widget.Radio, element is IHtmlInputElement { IsChecked: true }, edge);
                break;
            case (Widget.Range, var element):
                DrawSlider(canvas, rect, element is IHtmlInputElement input ? SliderPosition(input) : 0.5f);
                break;
            case (Widget.Progress, var element):
                DrawBar(canvas, rect, element is IHtmlProgressElement progress ? Part(progress.Value, 0, progress.Maximum) : 0, Accent);
                break;
            case (Widget.Meter, var element):
                DrawBar(canvas, rect, element is IHtmlMeterElement meter ? Part(meter.Value, meter.Minimum, meter.Maximum) : 0, Good);
                break;
            default:
                var background = box.Style.Resolve(box.Style.BackgroundColor);
                DrawPlate(canvas, rect, 2, box.Widget == Widget.Button ? Face : background.Alpha > 0 ? background : SKColors.White, edge);
                if (box.Widget == Widget.Select)
                {
                    var arrow = SKRect.Create(box.Style.Direction == Direction.Rtl ? rect.Left + 5 : rect.Right - 13, rect.MidY - 2, 8, 4);
                    DrawStroke(canvas, arrow, box.Style.Color, 2, [new(0, 0), new(0.5f, 1), new(1, 0)]);
                }

                break;
        }
    }

    private static void DrawCheckable(SKCanvas canvas, SKRect rect, bool isRadio, bool isChecked, SKColor edge)
    {
        var side = Math.Min(rect.Width, rect.Height);
        var square = SKRect.Create(rect.MidX - (side / 2), rect.MidY - (side / 2), side, side).Snapped();
        var accent = edge == Edge ? Accent : edge;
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

    private static void DrawSlider(SKCanvas canvas, SKRect rect, float position)
    {
        const float Thumb = 16;
        DrawBar(canvas, rect, position, Accent);
        var thumb = SKRect.Create(rect.Left + ((rect.Width - Thumb) * position), rect.MidY - (Thumb / 2), Thumb, Thumb);
        DrawPlate(canvas, thumb.Within(rect), Thumb / 2, Accent, Accent);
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

    private static float SliderPosition(IHtmlInputElement input)
    {
        var (least, most) = (Number(input.Minimum) ?? 0, Number(input.Maximum) ?? 100);
        return Part(Number(input.GetAttribute("value")) ?? ((least + most) / 2), least, most);

        static double? Number(string? text) =>
            double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private static float Part(double value, double least, double most) =>
        most > least ? (float)Math.Clamp((value - least) / (most - least), 0, 1) : 0;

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
