using System.Collections.Immutable;
using System.Numerics;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Style;

// The properties that only painting reads.
internal sealed partial class ComputedStyle
{
    public SKColor Color = SKColors.Black;
    public CssColor TextFillColor = CssColor.Current;
    public CssColor TextStrokeColor = CssColor.Current;
    public float TextStrokeWidth;
    public bool PaintsStrokeFirst;
    public CssColor? AccentColor;

    /// <summary>Its <c>color-scheme</c> allows only the dark one.</summary>
    public bool IsDark;
    public CssColor BackgroundColor;
    public ImageLayers Background = new(BoxArea.PaddingBox);
    public ImageLayers Mask = new(BoxArea.BorderBox);

    public Sides<CssColor> BorderColor = new(CssColor.Current);
    public BorderImage BorderImage = new();
    public LengthPair TopLeftRadius;
    public LengthPair TopRightRadius;
    public LengthPair BottomRightRadius;
    public LengthPair BottomLeftRadius;

    public BorderStyle OutlineStyle;
    public float OutlineWidth = 3;
    public float OutlineOffset;
    public CssColor OutlineColor = CssColor.Current;

    public Shadow[] BoxShadows = [];
    public Shadow[] TextShadows = [];

    public TextDecorationLines TextDecorationLine;
    public TextDecorationStyle TextDecorationStyle;
    public CssColor TextDecorationColor = CssColor.Current;
    public Length TextDecorationThickness = Length.Auto;
    public Length TextUnderlineOffset = Length.Auto;
    public bool UnderlinesThroughInk;

    /// <summary>What to draw on this element's text: its ancestors' decorations and then its own, with resolved colours.</summary>
    public TextDecoration[] Decorations = [];

    public float Opacity = 1;
    public Filter[] Filters = [];
    public Filter[] BackdropFilters = [];
    public SKBlendMode MixBlendMode = SKBlendMode.SrcOver;
    public bool Isolates;
    public bool WillChangeTransform;
    public bool IgnoresPointer;

    /// <summary>Null is <c>auto</c>, and also any value on a box that it does not apply to.</summary>
    public int? ZIndex;

    /// <summary>Offsets of the <c>clip</c> rectangle from the border box's top left corner, for absolutely positioned boxes.</summary>
    public Sides<Length>? Clip;
    public ClipShape? ClipPath;

    public ObjectFit ObjectFit;
    public LengthPair ObjectPosition = LengthPair.Center;
    public ImageRendering ImageRendering;

    /// <summary>Null when no style sheet sets it, so that inline SVG keeps its own attribute. <c>none</c> is transparent.</summary>
    public SvgPaint? Fill;
    public SvgPaint? Stroke;
    public CssColor? StopColor;

    /// <summary>Other inherited SVG properties that style sheets set, as text for the SVG renderer to read.</summary>
    public ImmutableDictionary<string, string> SvgPresentation = [];

    public TransformStep[] Transform = [];
    public TransformStep? Translate;
    public TransformStep? Rotate;
    public TransformStep? Scale;
    public (LengthPair Position, float Z) TransformOrigin = (LengthPair.Center, 0);
    public BoxArea TransformBox = BoxArea.ViewBox;
    public bool Preserves3D;
    public bool HidesBackface;
    public float? Perspective;
    public LengthPair PerspectiveOrigin = LengthPair.Center;

    public bool HasTransform => Transform.Length > 0 || Translate.HasValue || Rotate.HasValue || Scale.HasValue;

    /// <summary>Unless the box is inline, it is a stacking context and the containing block of even fixed descendants.</summary>
    public bool ConfinesDescendants => HasTransform || Perspective is not null || Preserves3D || WillChangeTransform
        || (Contain & (Containment.Layout | Containment.Paint)) != 0;

    public SKColor Resolve(CssColor color) => color.IsCurrent ? Color : color.Value;

    /// <summary>The whole transform, origin included, of a reference box. It maps the coordinates that the box is given in.</summary>
    public Matrix4x4 TransformFor(SKRect box)
    {
        var origin = new Vector3(box.Left, box.Top, TransformOrigin.Z) + Offset(TransformOrigin.Position);
        var matrix = Matrix4x4.CreateTranslation(-origin);
        for (var i = Transform.Length - 1; i >= 0; i--)
        {
            Append(Transform[i]);
        }

        Append(Scale);
        Append(Rotate);
        Append(Translate);
        return matrix * Matrix4x4.CreateTranslation(origin);

        Vector3 Offset(LengthPair pair) => new(pair.X.Resolve(box.Width), pair.Y.Resolve(box.Height), 0);

        void Append(TransformStep? next)
        {
            if (next is { } step)
            {
                matrix *= step.Matrix * Matrix4x4.CreateTranslation(Offset(step.Translation));
            }
        }
    }
}
