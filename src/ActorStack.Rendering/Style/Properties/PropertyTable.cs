using ActorStack.Rendering.Style.Parsing;

namespace ActorStack.Rendering.Style.Properties;

/// <summary>Every supported property by name. The other parts of this class define them, by subject.</summary>
internal sealed partial class PropertyTable
{
    private readonly Dictionary<string, Property> _byName = [];
    private readonly List<Property> _longhands = [];
    private readonly Property[] _inherited;

    private PropertyTable()
    {
        DefineFonts();
        DefineText();
        DefineBoxes();
        DefineBorderImages();
        DefineBorders();
        DefineFlexAndAlignment();
        DefineGrid();
        DefineColumnsAndTables();
        DefineGeneratedContent();
        DefineBackgrounds();
        DefineEffects();
        DefineTransforms();
        DefineAnimations();
        DefineAll();
        _inherited = [.. _longhands.Where(property => property.Inherited)];
    }

    public static PropertyTable Instance { get; } = new();

    public IEnumerable<string> Names => _byName.Keys;

    public Property? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The second half of a shorthand that spans early and other properties.</summary>
    public Property? FindLatePart(string name) => _byName.GetValueOrDefault($"{name} (late)");

    /// <summary>The style of a child to which no rule applies.</summary>
    public ComputedStyle InheritFrom(ComputedStyle parent)
    {
        var style = ComputedStyle.Initial.Clone();
        foreach (var property in _inherited)
        {
            property.Copy(parent, style);
        }

        (style.Variables, style.SvgPresentation, style.Zoom) = (parent.Variables?.ForChild, parent.SvgPresentation, parent.Zoom);
        return style;
    }

    private void Add<T>(string name, Field<T> field, Parser<T> parser, bool inherited = false, bool early = false) =>
        _longhands.Add(_byName[name] = new Longhand<T>(field, parser) { Inherited = inherited, IsEarly = early });

    private void AddKeyword<T>(string name, Field<T> field, bool inherited = false, bool early = false)
        where T : struct, Enum => Add(name, field, reader => reader.Keyword<T>(), inherited, early);

    private void AddShorthand(string name, string[] parts, Parser<object?[]> parser) =>
        _byName[name] = new Shorthand(Find(parts), parser) { IsEarly = _byName[parts[0]].IsEarly };

    /// <summary>A shorthand whose parts come in any order, each at most once.</summary>
    private void AddAnyOrder(string name, params string[] names)
    {
        var parts = Find(names);
        AddShorthand(name, names, reader =>
        {
            var values = Enumerable.Repeat<object?>(Shorthand.Omitted, parts.Length).ToArray();
            for (var i = 0; i < parts.Length; i++)
            {
                if (values[i] == Shorthand.Omitted && reader.Try(parts[i].Parse, out var value))
                {
                    values[i] = value;
                    i = -1;
                }
            }

            return values;
        });
    }

    /// <summary>A shorthand of two parts, where one value serves both.</summary>
    private void AddPair(string name, string first, string second)
    {
        var parts = Find([first, second]);
        AddShorthand(name, [first, second], reader =>
        {
            var value = parts[0].Parse(reader);
            return [value, reader.Optional(parts[1].Parse, value)];
        });
    }

    private void AddAliases(string prefix, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            _byName[prefix + name] = _byName[name];
        }
    }

    private void AllowQuirks(params string[] names) => Array.ForEach(Find(names), property => property.HasQuirks = true);

    private Property[] Find(string[] names) => Array.ConvertAll(names, name => _byName[name]);

    // The "all" property takes only the CSS-wide keywords, and those never reach a parser.
    private void DefineAll()
    {
        var affected = _longhands.Except(Find(["direction", "unicode-bidi"])).ToLookup(property => property.IsEarly);
        _byName["all"] = new Shorthand([.. affected[true]], reader => reader.Fail<object?[]>()) { IsEarly = true };
        _byName["all (late)"] = new Shorthand([.. affected[false]], reader => reader.Fail<object?[]>());
    }
}
