using ActorStack.Rendering.Css;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Style.Properties;

namespace ActorStack.Rendering.Style.Cascade;

/// <summary>The rules of one tree's enabled sheets and their imports that apply to its viewport, ranked by layer.</summary>
internal sealed class AuthorRules
{
    /// <summary>Imports can repeat one another exponentially, so a document uses no more sheets than this.</summary>
    private const int MaxSheets = 1000;

    private readonly Dictionary<string, StyleSheet> _imports;
    private readonly StyleOptions _options;
    private readonly List<(StyleRule Rule, string Layer)> _rules = [];
    private readonly Dictionary<string, List<string>> _sublayers = new() { [""] = [] };
    private readonly HashSet<StyleSheet> _open = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<MediaQuery, bool> _answers = [];
    private int _sheetCount;

    public AuthorRules(IEnumerable<DocumentSheet> sheets, Dictionary<string, StyleSheet> imports, StyleOptions options)
    {
        (_imports, _options) = (imports, options);
        foreach (var sheet in sheets)
        {
            if (!sheet.Disabled && MediaQuery.Matches(sheet.Media ?? "", options.Viewport, options.ScriptsEnabled))
            {
                Collect(sheet.Sheet, "");
            }
        }

        var levels = RankLayers();
        foreach (var (rule, layer) in _rules)
        {
            Index.Add(rule, levels.GetValueOrDefault(layer, CascadeLevel.FirstAuthorLayer));
        }
    }

    public RuleIndex Index { get; } = new();

    public List<FontFaceRule> FontFaces { get; } = [];

    public Dictionary<string, PropertyRule> Properties { get; } = [];

    public Dictionary<string, DeclarationBlock> LastFrames { get; } = [];

    private void Collect(StyleSheet sheet, string layer)
    {
        if (++_sheetCount > MaxSheets || !_open.Add(sheet))
        {
            return;
        }

        foreach (var import in sheet.Imports)
        {
            Declare(sheet.Layers.Take(import.LayersBefore), layer);
            if (Applies(import.Scope) && _imports.TryGetValue(import.Url, out var imported))
            {
                Collect(imported, layer + import.Scope.Layer);
            }
        }

        Declare(sheet.Layers, layer);
        _rules.AddRange(sheet.Rules.Where(rule => Applies(rule.Scope)).Select(rule => (rule, layer + rule.Scope.Layer)));
        FontFaces.AddRange(sheet.FontFaces.Where(font => Applies(font.Scope)).Select(font => font.Face));
        foreach (var property in sheet.Properties)
        {
            Properties[property.Name] = property;
        }

        foreach (var keyframes in sheet.Keyframes.Where(keyframes => Applies(keyframes.Scope)))
        {
            LastFrames[keyframes.Name] = keyframes.LastFrame;
        }

        _open.Remove(sheet);
    }

    private bool Applies(RuleScope scope)
    {
        foreach (var query in scope.Media)
        {
            if (!_answers.TryGetValue(query, out var holds))
            {
                _answers[query] = holds = query.Matches(_options.Viewport, _options.ScriptsEnabled);
            }

            if (!holds)
            {
                return false;
            }
        }

        return true;
    }

    private void Declare(IEnumerable<RuleScope> layers, string prefix)
    {
        foreach (var scope in layers.Where(Applies))
        {
            var parent = "";
            foreach (var part in (prefix + scope.Layer).Split('.').Skip(1).Take(Tokenizer.MaxNesting))
            {
                var name = $"{parent}.{part}";
                if (_sublayers.TryAdd(name, []))
                {
                    _sublayers[parent].Add(name);
                }

                parent = name;
            }
        }
    }

    // A layer's own rules outrank those of its sublayers, so unlayered rules come last.
    private Dictionary<string, CascadeLevel> RankLayers()
    {
        var levels = new Dictionary<string, CascadeLevel>();
        Rank("");
        return levels;

        void Rank(string layer)
        {
            _sublayers[layer].ForEach(Rank);
            levels[layer] = CascadeLevel.FirstAuthorLayer + levels.Count;
        }
    }
}
