using ActorStack.Rendering.Css;
using ActorStack.Rendering.Fonts;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Parsing;

/// <summary>
/// What relative values are computed against. Values are parsed and computed in one step: a declaration that reads nothing from here
/// is computed once for its sheet, and any other again for each distinct style.
/// </summary>
internal sealed class ValueContext
{
    public SheetContext Sheet { get; set; } = SheetContext.None;

    /// <summary>Whether the quirks-mode leniency for bare numbers and colours applies to the property being read.</summary>
    public bool AllowsQuirks { get; set; }

    /// <summary>What absolute lengths are multiplied by. Where it is not 1, no value counts as constant.</summary>
    public float Zoom { get; set; } = 1;

    /// <summary>Which of their two values system colours and <c>light-dark()</c> have.</summary>
    public bool IsDark { get => Consult(field); set; }

    public bool WasConsulted { get; private set; }

    public bool UsedFontMetrics { get; private set; }

    public FontSet? Fonts { get; init; }

    /// <summary>
    /// Gives <c>em</c> and <c>currentcolor</c>: the parent's style while fonts and colour are computed, then the element's.
    /// </summary>
    public ComputedStyle Basis { get => Consult(field); set; } = ComputedStyle.Initial;

    public ComputedStyle Root { get => Consult(field); set; } = ComputedStyle.Initial;

    public SKSize Viewport { get => Consult(field); init; }

    /// <summary>The size of the nearest query container, once layout has found it.</summary>
    public SKSize? Container { get => Consult(field); set; }

    public FontMetrics MetricsOf(ComputedStyle style)
    {
        UsedFontMetrics = true;
        var em = style.FontSize;
        return Fonts?.GetGroup(style.FontFamilies, style.Font).Metrics ?? new() { Ascent = em, XHeight = em / 2, ZeroWidth = em / 2 };
    }

    private T Consult<T>(T value)
    {
        WasConsulted = true;
        return value;
    }
}
