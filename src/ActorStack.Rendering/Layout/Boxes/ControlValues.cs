using System.Globalization;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace ActorStack.Rendering.Layout.Boxes;

internal static class ControlValues
{
    /// <summary>How far along its range the value of a slider, progress bar or meter is, from 0 to 1.</summary>
    public static float FractionOf(IElement? control)
    {
        var isSlider = control is IHtmlInputElement;
        var (least, most) = (control is IHtmlProgressElement ? 0 : Number("min") ?? 0, Number("max") ?? (isSlider ? 100 : 1));
        var value = Number("value") ?? (isSlider ? (least + most) / 2 : 0);
        return most > least ? (float)Math.Clamp((value - least) / (most - least), 0, 1) : 0;

        double? Number(string attribute) =>
            float.TryParse(control?.GetAttribute(attribute), CultureInfo.InvariantCulture, out var number) && float.IsFinite(number)
            ? number
            : null;
    }
}
