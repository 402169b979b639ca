using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;
using SkiaSharp;

namespace ActorStack.Rendering.Style.Properties;

// Backgrounds, effects and transforms.
internal sealed partial class PropertyTable
{
    private void DefineBackgrounds()
    {
        Add("background-color", s => ref s.BackgroundColor, ColorValues.Color);
        var background = AddLayers("background", s => ref s.Background, "blend-mode", BackgroundValues.BlendMode);
        AddShorthand("background", [.. background, "background-color"], r =>
            r.Layers(BoxArea.PaddingBox) is var (layers, color) ? [.. Lists(layers), color] : []);
        AllowQuirks("background-color", "background-position");
        var mask = AddLayers("mask", s => ref s.Mask, "composite", BackgroundValues.MaskComposite);
        AddShorthand("mask", mask, r => Lists(r.Layers(BoxArea.BorderBox).Layers));
        AddAliases("-webkit-", "background-clip", "background-size", "mask", "mask-image", "mask-position", "mask-size", "mask-repeat");
        AddAliases("-webkit-", "mask-composite", "mask-clip", "mask-origin");

        static object?[] Lists(ImageLayers layers) =>
        [
            layers.Images, layers.PositionsX, layers.PositionsY, layers.Sizes, layers.Repeats, layers.Origins, layers.Clips,
            layers.Attachments, layers.Blends,
        ];
    }

    private string[] AddLayers(string prefix, Field<ImageLayers> layers, string blendName, Parser<SKBlendMode> blend)
    {
        var names = new List<string>();
        AddList("image", s => ref layers(s).Images, ImageValues.Image);
        AddList("position-x", s => ref layers(s).PositionsX, BackgroundValues.Offset);
        AddList("position-y", s => ref layers(s).PositionsY, BackgroundValues.Offset);
        AddList("size", s => ref layers(s).Sizes, BackgroundValues.BackgroundSize);
        AddList("repeat", s => ref layers(s).Repeats, BackgroundValues.Repeat);
        AddList("origin", s => ref layers(s).Origins, r => r.Keyword<BoxArea>());
        AddList("clip", s => ref layers(s).Clips, r => r.Keyword<BoxArea>());
        AddList("attachment", s => ref layers(s).Attachments, r => r.Keyword<BackgroundAttachment>());
        AddList(blendName, s => ref layers(s).Blends, blend);
        AddShorthand($"{prefix}-position", [names[1], names[2]], r => r.CommaSeparated(BackgroundValues.Point) is var points
            ? [Array.ConvertAll(points, point => point.X), Array.ConvertAll(points, point => point.Y)]
            : []);
        return [.. names];

        void AddList<T>(string name, Field<T[]> field, Parser<T> parser)
        {
            names.Add($"{prefix}-{name}");
            Add(names[^1], field, reader => reader.CommaSeparated(parser));
        }
    }

    private void DefineEffects()
    {
        Add("opacity", s => ref s.Opacity, r => Math.Clamp(r.NumberOrPercent(), 0, 1));
        Add("box-shadow", s => ref s.BoxShadows, EffectValues.Shadows);
        Add("filter", s => ref s.Filters, EffectValues.Filters);
        Add("backdrop-filter", s => ref s.BackdropFilters, EffectValues.Filters);
        Add("clip", s => ref s.Clip, EffectValues.ClipRect);
        Add("clip-path", s => ref s.ClipPath, EffectValues.ClipPath);
        Add("mix-blend-mode", s => ref s.MixBlendMode, BackgroundValues.BlendMode);
        Add("isolation", s => ref s.Isolates, r => r.Flag("isolate", "auto"));
        Add("will-change", s => ref s.WillChangeTransform, r => r.CommaSeparated(name => name.CustomName()).Contains("transform"));
        Add("pointer-events", s => ref s.IgnoresPointer, r => r.CustomName() == "none", inherited: true);
        AddKeyword("object-fit", s => ref s.ObjectFit);
        Add("object-position", s => ref s.ObjectPosition, BackgroundValues.Point);
        AddKeyword("image-rendering", s => ref s.ImageRendering, inherited: true);
        Add("fill", s => ref s.Fill, Paint, inherited: true);
        Add("stroke", s => ref s.Stroke, Paint, inherited: true);
        Add("stop-color", s => ref s.StopColor, r => (CssColor?)r.Color());
        foreach (var name in (string[])
        [
            "stroke-width", "stroke-linecap", "stroke-linejoin", "stroke-dasharray",
            "stroke-dashoffset", "stroke-miterlimit", "stroke-opacity",
            "fill-opacity", "fill-rule", "text-anchor",
        ])
        {
            _byName[name] = new SvgProperty(name);
        }

        AllowQuirks("clip");
        AddAliases("-webkit-", "box-shadow", "filter", "clip-path");

        static SvgPaint? Paint(ValueReader r)
        {
            if (r.Current.Type != TokenType.String && StyleSheetParser.UrlIn(r.Current) is ['#', .. var id])
            {
                r.Rest();
                return new(default, id);
            }

            return new(r.Accept("none") ? default : r.Color());
        }
    }

    // Any word of the shorthand may be a name; one that no @keyframes has does nothing.
    private void DefineAnimations()
    {
        Add("animation-name", s => ref s.AnimationNames, Keywords);
        Add("animation-fill-mode", s => ref s.AnimationsPersist, r => Persists(Keywords(r)));
        AddShorthand("animation", ["animation-name", "animation-fill-mode"], r => Keywords(r) is var words ? [words, Persists(words)] : []);
        AddAliases("-webkit-", "animation", "animation-name", "animation-fill-mode");

        static string[] Keywords(ValueReader r) => [.. r.Rest().Where(token => token.Keyword is not null).Select(token => token.Text)];

        static bool Persists(string[] words) => words.Any(word => word is "forwards" or "both") && !words.Contains("infinite");
    }

    private void DefineTransforms()
    {
        Add("transform", s => ref s.Transform, TransformValues.TransformList);
        Add("translate", s => ref s.Translate, TransformValues.Translation);
        Add("rotate", s => ref s.Rotate, TransformValues.Rotation);
        Add("scale", s => ref s.Scale, TransformValues.Scaling);
        Add("transform-origin", s => ref s.TransformOrigin, r => (r.Point(), r.Optional(NumericValues.Pixels, 0)));
        AddKeyword("transform-box", s => ref s.TransformBox);
        Add("transform-style", s => ref s.Preserves3D, r => r.Flag("preserve-3d", "flat"));
        Add("backface-visibility", s => ref s.HidesBackface, r => r.Flag("hidden", "visible"));
        Add("perspective", s => ref s.Perspective, r => r.Accept("none") ? null : (float?)Math.Max(1, r.NonNegativePixels()));
        Add("perspective-origin", s => ref s.PerspectiveOrigin, BackgroundValues.Point);
        AddAliases("-webkit-", "transform", "transform-origin", "transform-style", "backface-visibility", "perspective");
    }
}
