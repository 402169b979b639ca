using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;

namespace ActorStack.Rendering.Style.Properties;

/// <summary>A rule's declarations. They are parsed when the rule first matches, because most rules of a large sheet never do.</summary>
internal sealed class DeclarationBlock(IReadOnlyList<RawDeclaration> source, SheetContext sheet)
{
    // Two threads may both parse; they get equal results.
    private Declaration[]? _normal;
    private Declaration[]? _important;

    public Declaration[] Normal => _normal ??= Parse(important: false);

    public Declaration[] Important => _important ??= Parse(important: true);

    public static DeclarationBlock FromText(string text, SheetContext sheet) => new(RuleReader.Declarations(Tokenizer.Read(text)), sheet);

    private Declaration[] Parse(bool important)
    {
        var declarations = new List<Declaration>();
        foreach (var raw in source)
        {
            if (raw.Important == important && Declaration.Parse(raw, sheet) is { } declaration)
            {
                declarations.Add(declaration);
                if (declaration.Property is { IsEarly: true }
                    && Declaration.Parse(raw, PropertyTable.Instance.FindLatePart(raw.Name), sheet) is { } late)
                {
                    declarations.Add(late);
                }
            }
        }

        return [.. declarations];
    }
}
