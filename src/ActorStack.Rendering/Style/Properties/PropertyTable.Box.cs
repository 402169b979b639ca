using ActorStack.Rendering.Style.Parsing;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Style.Properties;

// The box model: display, positioning, sizes, margins, padding and borders.
internal sealed partial class PropertyTable
{
    private static readonly string[] SideNames = ["top", "right", "bottom", "left"];
    private static readonly string[] FlowSideNames = ["block-start", "inline-end", "block-end", "inline-start"];
    private static readonly string[] Corners = ["top-left", "top-right", "bottom-right", "bottom-left"];

    private void DefineBoxes()
    {
        Add("display", s => ref s.Display, BoxValues.Display);
        Add("position", s => ref s.Position, r => r.Accept("-webkit-sticky") ? Position.Sticky : r.Keyword<Position>());
        AddKeyword("float", s => ref s.Float);
        AddKeyword("clear", s => ref s.Clear);
        AddKeyword("visibility", s => ref s.Visibility, inherited: true);
        AddKeyword("box-sizing", s => ref s.BoxSizing);
        Add("overflow-x", s => ref s.OverflowX, r => r.Accept("overlay") ? Overflow.Auto : r.Keyword<Overflow>());
        Add("overflow-y", s => ref s.OverflowY, r => r.Accept("overlay") ? Overflow.Auto : r.Keyword<Overflow>());
        AddPair("overflow", "overflow-x", "overflow-y");
        Add("z-index", s => ref s.ZIndex, r => r.Accept("auto") ? null : (int?)r.Integer());
        Add("aspect-ratio", s => ref s.AspectRatio, BoxValues.AspectRatio);
        Add("appearance", s => ref s.HasAppearance, r => r.CustomName() != "none");
        Add("zoom", s => ref s.ZoomFactor, BoxValues.Zoom, early: true);
        Add("contain", s => ref s.Contain, BoxValues.Containment);
        Add("contain-intrinsic-width", s => ref s.ContainedWidth, BoxValues.ContainedSize);
        Add("contain-intrinsic-height", s => ref s.ContainedHeight, BoxValues.ContainedSize);
        AddPair("contain-intrinsic-size", "contain-intrinsic-width", "contain-intrinsic-height");
        AddKeyword("content-visibility", s => ref s.ContentVisibility);
        AddKeyword("container-type", s => ref s.ContainerType);
        Add("container-name", s => ref s.ContainerNames, r => r.OneOrMore(name => name.CustomName()));
        AddShorthand("container", ["container-name", "container-type"], r =>
            [r.OneOrMore(name => name.CustomName()), r.Accept('/') ? r.Keyword<ContainerType>() : ContainerType.Normal]);
        AddAliases("-webkit-", "box-sizing", "appearance");

        AddSizes("", s => ref s.Width, s => ref s.Height, BoxValues.Size);
        AddSizes("min-", s => ref s.MinWidth, s => ref s.MinHeight, BoxValues.Size);
        AddSizes("max-", s => ref s.MaxWidth, s => ref s.MaxHeight, BoxValues.MaxSize);
        AddSides("margin", "margin-*", s => ref s.Margin, NumericValues.LengthOrAuto);
        AddSides("padding", "padding-*", s => ref s.Padding, NumericValues.NonNegativeLength);
        AddSides("inset", "*", s => ref s.Inset, NumericValues.LengthOrAuto, flowPattern: "inset-*");
        foreach (var (old, side) in ((string[])["before", "end", "after", "start"]).Zip(FlowSideNames))
        {
            (_byName[$"-webkit-margin-{old}"], _byName[$"-webkit-padding-{old}"]) =
                (_byName[$"margin-{side}"], _byName[$"padding-{side}"]);
        }
    }

    private void DefineBorders()
    {
        AddSides("border-width", "border-*-width", s => ref s.BorderWidth, BoxValues.LineWidth);
        AddSides("border-style", "border-*-style", s => ref s.BorderStyle, BoxValues.LineStyle);
        AddSides("border-color", "border-*-color", s => ref s.BorderColor, ColorValues.Color);
        foreach (var side in SideNames.Concat(FlowSideNames))
        {
            AddAnyOrder($"border-{side}", $"border-{side}-width", $"border-{side}-style", $"border-{side}-color");
        }

        var oneSide = _byName["border-top"];
        AddShorthand("border", ["border-top", "border-right", "border-bottom", "border-left", "border-image-source"],
            reader => [.. Enumerable.Repeat(oneSide.Parse(reader), 4), Shorthand.Omitted]);
        AddSameForEach("border-block", "border-block-start", "border-block-end");
        AddSameForEach("border-inline", "border-inline-start", "border-inline-end");

        Add("border-top-left-radius", s => ref s.TopLeftRadius, Radius);
        Add("border-top-right-radius", s => ref s.TopRightRadius, Radius);
        Add("border-bottom-right-radius", s => ref s.BottomRightRadius, Radius);
        Add("border-bottom-left-radius", s => ref s.BottomLeftRadius, Radius);
        var radii = Array.ConvertAll(Corners, corner => $"border-{corner}-radius");
        AddShorthand("border-radius", radii, r =>
        {
            var across = r.FourSides(NumericValues.NonNegativeLength);
            return [.. across.Zip(r.Accept('/') ? r.FourSides(NumericValues.NonNegativeLength) : across, (x, y) => new LengthPair(x, y))];
        });
        AddAliases("-webkit-", [.. radii, "border-radius"]);
        var corners = Find(radii);
        foreach (var (index, name) in ((string[])["start-start", "start-end", "end-end", "end-start"]).Index())
        {
            _byName[$"border-{name}-radius"] = new LogicalProperty(style => corners[style.IsRtl ? index ^ 1 : index]);
        }

        Add("outline-width", s => ref s.OutlineWidth, BoxValues.LineWidth);
        AddKeyword("outline-style", s => ref s.OutlineStyle);
        Add("outline-color", s => ref s.OutlineColor, ColorValues.Color);
        Add("outline-offset", s => ref s.OutlineOffset, NumericValues.Pixels);
        AddAnyOrder("outline", "outline-width", "outline-style", "outline-color");

        static LengthPair Radius(ValueReader reader)
        {
            var x = reader.NonNegativeLength();
            return new(x, reader.Optional(NumericValues.NonNegativeLength, x));
        }
    }

    private void DefineBorderImages()
    {
        Add("border-image-source", s => ref s.BorderImage.Source, ImageValues.Image);
        Add("border-image-slice", s => ref s.BorderImage.Slice, BorderImageValues.Slice);
        Add("border-image-width", s => ref s.BorderImage.Widths, BorderImageValues.Widths);
        Add("border-image-outset", s => ref s.BorderImage.Outsets, BorderImageValues.Outsets);
        Add("border-image-repeat", s => ref s.BorderImage.Repeat, BorderImageValues.Repeat);
        AddShorthand("border-image",
            ["border-image-source", "border-image-slice", "border-image-width", "border-image-outset", "border-image-repeat"],
            BorderImageValues.All);
    }

    private void AddSizes(string prefix, Field<Length> width, Field<Length> height, Parser<Length> parser)
    {
        Add($"{prefix}width", width, parser);
        Add($"{prefix}height", height, parser);
        AllowQuirks($"{prefix}width", $"{prefix}height");
        var sizes = Find([$"{prefix}width", $"{prefix}height"]);
        _byName[$"{prefix}inline-size"] = new LogicalProperty(style => sizes[style.IsVertical ? 1 : 0]);
        _byName[$"{prefix}block-size"] = new LogicalProperty(style => sizes[style.IsVertical ? 0 : 1]);
    }

    /// <summary>Four physical longhands, four flow-relative ones and their three shorthands. A side's name replaces the star.</summary>
    private void AddSides<T>(string shorthand, string pattern, Field<Sides<T>> field, Parser<T> parser, string? flowPattern = null)
    {
        var names = Array.ConvertAll(SideNames, side => pattern.Replace("*", side));
        foreach (var side in Enum.GetValues<Side>())
        {
            Add(names[(int)side], s => ref field(s)[side], parser);
        }

        var physical = Find(names);
        foreach (var side in Enum.GetValues<Side>())
        {
            _byName[Flow(FlowSideNames[(int)side])] = new LogicalProperty(style => physical[(int)WritingModes.FlowSide(style, side)]);
        }

        AddShorthand(shorthand, names, reader => reader.FourSides(physical[0].Parse));
        AddPair(Flow("block"), Flow("block-start"), Flow("block-end"));
        AddPair(Flow("inline"), Flow("inline-start"), Flow("inline-end"));
        AllowQuirks([shorthand, .. names]);

        string Flow(string side) => (flowPattern ?? pattern).Replace("*", side);
    }

    private void AddSameForEach(string name, params string[] parts)
    {
        var first = _byName[parts[0]];
        AddShorthand(name, parts, reader => [.. Enumerable.Repeat(first.Parse(reader), parts.Length)]);
    }
}
