using ActorStack.Core.Text;
using ActorStack.Rendering.DisplayLists;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Painting;

/// <summary>A text fragment with its shadows and decorations.</summary>
internal sealed class TextItem : DisplayItem
{
    private const int MaxDescribedLength = 60;

    private readonly TextFragment _text;

    // The fragment as if it were horizontal, and the turn that takes it to the page.
    private readonly SKRect _line;
    private readonly SKMatrix _turn = SKMatrix.Identity;

    public TextItem(ItemSource source, TextFragment text, SKRect placed)
        : base(source)
    {
        (_text, _line) = (text, placed);
        if (text.QuarterTurns != 0)
        {
            _line = SKRect.Create(placed.Height, placed.Width);
            _turn = text.QuarterTurns > 0
                ? new SKMatrix(0, -1, Geometry.Snap(placed.Right), 1, 0, placed.Top, 0, 0, 1)
                : new SKMatrix(0, 1, Geometry.Snap(placed.Left), -1, 0, placed.Bottom, 0, 0, 1);
        }

        var origin = Origin(text, _line);
        var ink = text.Run.GetInkBounds(text.Start, text.Length, text.Spacing).Moved(origin.X, origin.Y).Join(_line);
        ink = ink.Grown(1 + text.Style.Decorations.Select(line => TextDecorations.Reach(line, text.Style.FontSize)).DefaultIfEmpty().Max());
        ink = (text.QuarterTurns == 0 ? ink : _turn.MapRect(ink)).Grown(2 * text.Style.TextStrokeWidth);
        Bounds = text.Style.TextShadows.Aggregate(
            ink, (all, shadow) => all.Join(ink.Moved(shadow.X, shadow.Y).Grown(BoxShadowItem.Reach(shadow))));
    }

    public override SKRect Bounds { get; }

    public int MissingGlyphs => _text.Run.CountMissingGlyphs(_text.Start, _text.Length);

    /// <summary>Fills the outlines of all the text in a box, which is the mask of <c>background-clip: text</c>.</summary>
    public static void FillOutlines(SKCanvas canvas, BoxFragment box, SKPoint offset)
    {
        using var builder = new SKPathBuilder();
        var pending = new Stack<Fragment>(box.Children);
        while (pending.TryPop(out var fragment))
        {
            (fragment as BoxFragment)?.Children.ForEach(pending.Push);
            if (fragment is TextFragment { Run: var run } text && run.IsLigatureGroupStart(text.Start)
                && run.IsLigatureGroupStart(text.Start + text.Length))
            {
                run.DrawToPath(builder, Origin(text, text.Rect.Moved(offset.X, offset.Y)), text.Start, text.Length, text.Spacing);
            }
        }

        using var outlines = builder.Detach();
        using var paint = new SKPaint { IsAntialias = true };
        canvas.DrawPath(outlines, paint);
    }

    public override string Describe() =>
        $"Text \"{TerminalText.Clean(_text.Run.Text.Slice(_text.Start, Math.Min(_text.Length, MaxDescribedLength)).ToString())}\"";

    public override void Paint(SKCanvas canvas, CancellationToken cancellation)
    {
        var style = _text.Style;
        using var paint = new SKPaint { IsAntialias = true };
        for (var i = style.TextShadows.Length - 1; i >= 0 && !cancellation.IsCancellationRequested; i--)
        {
            var shadow = style.TextShadows[i];
            using var blur = BoxShadowItem.BlurOf(shadow);
            paint.MaskFilter = blur;
            Draw(canvas, _turn.PostConcat(SKMatrix.CreateTranslation(shadow.X, shadow.Y)), paint, style.Resolve(shadow.Color));
            paint.MaskFilter = null;
        }

        Draw(canvas, _turn, paint, null);
    }

    private static SKPoint Origin(TextFragment text, SKRect line)
    {
        var advance = text.Run.IsRightToLeft ? text.Run.GetAdvanceWidth(text.Start, text.Length, text.Spacing) : 0;
        return new SKPoint(line.Left + advance, Geometry.Snap(line.Top + text.Ascent));
    }

    /// <summary>
    /// Skia thins dark text by a gamma that browsers leave almost off, and offers no switch. It skips that for a colour that it cannot
    /// see through, such as a blend of two.
    /// </summary>
    private static SKShader Ink(SKColor color)
    {
        using SKShader clear = SKShader.CreateColor(SKColors.Transparent), solid = SKShader.CreateColor(color);
        return SKShader.CreateCompose(clear, solid);
    }

    private void Draw(SKCanvas canvas, SKMatrix matrix, SKPaint paint, SKColor? shadowColor)
    {
        var (style, origin) = (_text.Style, Origin(_text, _line));
        canvas.Save();
        canvas.Concat(matrix);
        TextDecorations.Draw(
            canvas, _text, _line, origin, TextDecorationLines.Underline | TextDecorationLines.Overline, paint, shadowColor);
        DrawGlyphs(isStroke: style.PaintsStrokeFirst);
        DrawGlyphs(isStroke: !style.PaintsStrokeFirst);
        TextDecorations.Draw(canvas, _text, _line, origin, TextDecorationLines.LineThrough, paint, shadowColor);
        canvas.Restore();

        void DrawGlyphs(bool isStroke)
        {
            if (!isStroke || style.TextStrokeWidth > 0)
            {
                using var ink = Ink(shadowColor ?? style.Resolve(isStroke ? style.TextStrokeColor : style.TextFillColor));
                (paint.Color, paint.Shader, paint.IsStroke, paint.StrokeWidth) = (SKColors.Black, ink, isStroke, style.TextStrokeWidth);
                _text.Run.Draw(canvas, origin, _text.Start, _text.Length, _text.Spacing, paint);
                (paint.Shader, paint.IsStroke) = (null, false);
            }
        }
    }
}
