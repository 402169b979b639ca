using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Style.Properties;

internal enum DeclarationKind : byte
{
    /// <summary>The value is the same for every element, and already computed.</summary>
    Constant,

    /// <summary>The value depends on the element's font, the viewport or the like.</summary>
    Relative,

    /// <summary>The value has <c>var()</c> in it, so not even its validity is known yet.</summary>
    Pending,
    Inherit,
    Initial,
    Unset,
    Revert,
    RevertLayer,
}

/// <summary>A valid declaration. The property is null for a custom one.</summary>
internal sealed record Declaration(string Name, Property? Property, DeclarationKind Kind, Token[] Tokens, SheetContext Sheet)
{
    public object? Value { get; private init; }

    /// <summary>Null when the property is unknown or the value is invalid.</summary>
    public static Declaration? Parse(RawDeclaration raw, SheetContext sheet) =>
        !raw.IsCustom ? Parse(raw, PropertyTable.Instance.Find(raw.Name), sheet)
        : CustomProperties.IsWellFormed(raw.Value) ? new(raw.Name, null, KindOf(raw.Value), raw.Value, sheet)
        : null;

    public static Declaration? Parse(RawDeclaration raw, Property? property, SheetContext sheet)
    {
        if (property is null || raw.Value.Length == 0)
        {
            return null;
        }

        var declaration = new Declaration(raw.Name, property, KindOf(raw.Value), raw.Value, sheet);
        if (declaration.Kind != DeclarationKind.Constant)
        {
            return CustomProperties.IsWellFormed(raw.Value) ? declaration : null;
        }

        var context = new ValueContext();
        return !declaration.TryCompute(raw.Value, context, out var value) ? null
            : context.WasConsulted ? declaration with { Kind = DeclarationKind.Relative }
            : declaration with { Value = value };
    }

    /// <summary>Tells CSS-wide keywords and values with variables from the rest, which count as constant until they are parsed.</summary>
    public static DeclarationKind KindOf(Token[] value) => value switch
    {
        [{ Keyword: "inherit" }] => DeclarationKind.Inherit,
        [{ Keyword: "initial" }] => DeclarationKind.Initial,
        [{ Keyword: "unset" }] => DeclarationKind.Unset,
        [{ Keyword: "revert" }] => DeclarationKind.Revert,
        [{ Keyword: "revert-layer" }] => DeclarationKind.RevertLayer,
        _ => CustomProperties.HasReference(value) ? DeclarationKind.Pending : DeclarationKind.Constant,
    };

    public bool TryCompute(Token[] tokens, ValueContext context, out object? value)
    {
        (context.Sheet, context.AllowsQuirks) = (Sheet, Sheet.Quirks && Property!.HasQuirks);
        var reader = new ValueReader(tokens, context);
        value = Property!.Parse(reader);
        return reader.Succeeded && tokens.Length > 0;
    }
}
