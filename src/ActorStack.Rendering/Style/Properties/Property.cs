using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Style.Properties;

/// <summary>Where a property's value lives in a style.</summary>
internal delegate ref T Field<T>(ComputedStyle style);

/// <summary>A CSS property: how to read its value and where to put it. Values travel boxed, so that declarations can keep them.</summary>
internal abstract class Property
{
    public bool Inherited { get; init; }

    /// <summary>Computed before the others, which may depend on it: fonts, colour and writing direction.</summary>
    public bool IsEarly { get; init; }

    /// <summary>Takes lengths without a unit and colours without a hash in quirks mode.</summary>
    public bool HasQuirks { get; set; }

    public abstract object? Parse(ValueReader reader);

    public abstract void Apply(ComputedStyle style, object? value);

    public abstract void Copy(ComputedStyle from, ComputedStyle to);

    /// <summary>Inherits the value or makes it initial, as the property does when nothing sets it.</summary>
    public virtual void Unset(ComputedStyle style, ComputedStyle parent) => Copy(Inherited ? parent : ComputedStyle.Initial, style);
}

internal sealed class Longhand<T>(Field<T> field, Parser<T> parser) : Property
{
    public override object? Parse(ValueReader reader) => parser(reader);

    public override void Apply(ComputedStyle style, object? value) => field(style) = (T)value!;

    public override void Copy(ComputedStyle from, ComputedStyle to) => field(to) = field(from);
}

/// <summary>Its parser gives one value for each part, or <see cref="Omitted"/> to make that part initial.</summary>
internal sealed class Shorthand(Property[] parts, Parser<object?[]> parser) : Property
{
    public static object Omitted { get; } = new();

    public override object? Parse(ValueReader reader) => parser(reader);

    public override void Apply(ComputedStyle style, object? value)
    {
        var values = (object?[])value!;
        for (var i = 0; i < parts.Length; i++)
        {
            if (values[i] == Omitted)
            {
                parts[i].Copy(ComputedStyle.Initial, style);
            }
            else
            {
                parts[i].Apply(style, values[i]);
            }
        }
    }

    public override void Copy(ComputedStyle from, ComputedStyle to) => Array.ForEach(parts, part => part.Copy(from, to));

    public override void Unset(ComputedStyle style, ComputedStyle parent) => Array.ForEach(parts, part => part.Unset(style, parent));
}

/// <summary>A flow-relative property, which stands for a physical one that depends on the element's writing mode and direction.</summary>
internal sealed class LogicalProperty(Func<ComputedStyle, Property> physical) : Property
{
    public override object? Parse(ValueReader reader) => physical(ComputedStyle.Initial).Parse(reader);

    public override void Apply(ComputedStyle style, object? value) => physical(style).Apply(style, value);

    public override void Copy(ComputedStyle from, ComputedStyle to) => physical(to).Copy(from, to);
}

/// <summary>An inherited property that only the SVG renderer understands, kept as text.</summary>
internal sealed class SvgProperty(string name) : Property
{
    public override object? Parse(ValueReader reader) => string.Join(' ', reader.OneOrMore(r => r.Accept(',') ? ","
        : r.Current.Keyword is { } word && word.All(char.IsAsciiLetter) ? r.Next().Name
        : r.Quantity() is var number && number.Percent is { } percent ? FormattableString.Invariant($"{percent}%")
        : FormattableString.Invariant($"{number.Value}")));

    public override void Apply(ComputedStyle style, object? value) =>
        style.SvgPresentation = style.SvgPresentation.SetItem(name, (string)value!);

    public override void Copy(ComputedStyle from, ComputedStyle to) =>
        to.SvgPresentation = from.SvgPresentation.TryGetValue(name, out var value)
            ? to.SvgPresentation.SetItem(name, value)
            : to.SvgPresentation.Remove(name);

    public override void Unset(ComputedStyle style, ComputedStyle parent) => Copy(parent, style);
}
