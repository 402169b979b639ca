using System.Text.Json;
using Acornima.Ast;
using ActorStack.Pages.Loading;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Urls;
using Jint;
using Jint.Runtime.Modules;
using Module = Jint.Runtime.Modules.Module;

namespace ActorStack.Pages.Scripts;

/// <summary>Finds and loads a window's modules, by its import maps. The imports of a module are loaded side by side.</summary>
internal sealed class ModuleMap(ScriptWindow window) : IModuleLoader
{
    /// <summary>No URL has a space, so this tells an inline module from the document that it stands in.</summary>
    private const char InlineMark = ' ';

    private readonly Dictionary<string, Task<PageResource>> _loads = [];
    private readonly Dictionary<string, string> _inline = [];
    private readonly List<(string Scope, string Specifier, WebUrl? Address)> _mappings = [];

    /// <summary>Imports are loaded with the nonce and credentials of the module script that ran last.</summary>
    private LoadInfo? _importInfo;

    public static string UrlOf(string? location) => location?.Split(InlineMark)[0] ?? "";

    public static string? ProblemOf(PageResource response) =>
        response.Failure?.ToString() ?? (response.Status is >= 200 and < 300 ? null : $"status {response.Status}");

    public Task<PageResource> Fetch(WebUrl url, LoadInfo info) =>
        _loads.TryGetValue(url.Href, out var load) ? load : _loads[url.Href] = window.Tab.Loads.StartAsync(url, info);

    public void Run(WebUrl? url, string text, LoadInfo info)
    {
        var key = url?.Href ?? $"{window.BaseUrl}{InlineMark}{_inline.Count}";
        _importInfo = info with { Integrity = null, IsParserInserted = false };
        if (url is null)
        {
            _inline[key] = text;
        }

        var done = window.Engine.Modules.StartImport(key).Promise;
        window.Engine.Call(done.Get("catch"), done, [window.Engine.Global.Get("reportError")]);
    }

    public void AddImportMap(string json)
    {
        try
        {
            using var map = JsonDocument.Parse(json);
            Add("", Members(map.RootElement, "imports"));
            foreach (var scope in Members(map.RootElement, "scopes").Where(scope => window.Resolve(scope.Name) is not null))
            {
                Add(window.Resolve(scope.Name)!.Href, [.. scope.Value.EnumerateObject()]);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw window.Error("TypeError", $"The import map is malformed: {error.Message}");
        }

        static JsonProperty[] Members(JsonElement map, string name) =>
            map.TryGetProperty(name, out var part) ? [.. part.EnumerateObject()] : [];

        void Add(string scope, JsonProperty[] entries) => _mappings.AddRange(entries.Select(entry =>
            (scope, AsUrl(entry.Name, window.BaseUrl)?.Href ?? entry.Name, AsUrl(entry.Value.ToString(), window.BaseUrl))));
    }

    // https://html.spec.whatwg.org/#resolve-a-module-specifier
    public WebUrl Locate(string specifier, string? referrer) =>
        TryLocate(specifier, referrer) ?? throw window.Error("TypeError", $"The module specifier \"{specifier}\" cannot be resolved.");

    ResolvedSpecifier IModuleLoader.Resolve(string? referencingModuleLocation, ModuleRequest moduleRequest) => new(
        moduleRequest,
        _inline.ContainsKey(moduleRequest.Specifier)
            ? moduleRequest.Specifier
            : Locate(moduleRequest.Specifier, referencingModuleLocation).Href,
        null,
        SpecifierType.Bare);

    Module IModuleLoader.LoadModule(Engine engine, ResolvedSpecifier resolved)
    {
        var location = resolved.Key;
        if (!_inline.TryGetValue(location, out var text))
        {
            var (response, isJson) = (window.Tab.Budget.Wait(Import(WebUrl.Parse(location))), resolved.ModuleRequest.IsJsonModule());
            if ((ProblemOf(response)
                ?? (response.Type is { } type && (isJson ? type.IsJson : type.IsJavaScript) ? null : "its type is wrong")) is { } problem)
            {
                throw window.Error("TypeError", $"The module {PageReport.Brief(response.Url)} was not loaded: {problem}");
            }

            text = WebEncoding.Utf8.Decode(response.Body);
            if (isJson)
            {
                return ModuleFactory.BuildJsonModule(engine, resolved, text);
            }
        }

        var prepared = ScriptCache.Module(window, text, location);
        foreach (var statement in prepared.Program!.Body)
        {
            var source = (statement as ImportDeclaration)?.Source ?? (statement as ExportAllDeclaration)?.Source
                ?? (statement as ExportNamedDeclaration)?.Source;
            if (source is not null && TryLocate(source.Value, location) is { } url)
            {
                Import(url);
            }
        }

        return ModuleFactory.BuildSourceTextModule(engine, prepared);
    }

    private static WebUrl? AsUrl(string specifier, WebUrl baseUrl) =>
        WebUrl.TryParse(specifier, specifier is ['/', ..] or ['.', '/', ..] or ['.', '.', '/', ..] ? baseUrl : null);

    private Task<PageResource> Import(WebUrl url) =>
        Fetch(url, _importInfo
            ?? window.InfoFor(ContentPolicyType.Script, window.Scripts.Current).WithCrossOrigin("") with { IsParserInserted = false });

    private WebUrl? TryLocate(string specifier, string? referrer)
    {
        // What a redirected module imports is relative to where it really came from.
        var from = _loads.GetValueOrDefault(referrer ?? "") is { IsCompletedSuccessfully: true } load
            ? load.Result.Url
            : WebUrl.TryParse(UrlOf(referrer)) is { HasOpaquePath: false } known ? known : window.BaseUrl;
        var url = AsUrl(specifier, from);
        var name = url?.Href ?? specifier;
        var (_, prefix, address) = _mappings
            .Where(mapping => (mapping.Scope.Length == 0 || Covers(mapping.Scope, from.Href)) && Covers(mapping.Specifier, name))
            .OrderByDescending(mapping => (mapping.Scope.Length, mapping.Specifier.Length)).FirstOrDefault();
        return prefix is null ? url : prefix == name || address is null ? address : WebUrl.TryParse(name.AsSpan(prefix.Length), address);

        static bool Covers(string key, string text) => key == text || (key.EndsWith('/') && text.StartsWith(key, StringComparison.Ordinal));
    }
}
