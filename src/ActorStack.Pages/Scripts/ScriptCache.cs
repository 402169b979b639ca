using Acornima.Ast;
using ActorStack.Rendering;
using Jint;
using Jint.Runtime;

namespace ActorStack.Pages.Scripts;

/// <summary>Parsed scripts, shared by all pages of the process: the pages of a site mostly run the same bundle.</summary>
internal static class ScriptCache
{
    /// <summary>In characters of source. A syntax tree takes some twenty times as many bytes.</summary>
    private const long Capacity = 6 << 20;

    private const int ShortestKept = 2048;

    private static readonly BoundedCache<(string Location, string Text, bool IsModule), object> Parsed = new(Capacity);
    private static readonly ScriptPreparationOptions ForScripts = new() { ParsingOptions = new() { RetainFunctionSourceText = true } };
    private static readonly ModulePreparationOptions ForModules = new() { ParsingOptions = new() { RetainFunctionSourceText = true } };

    public static Prepared<Script> Script(ScriptWindow window, string text, string location) =>
        Get(window, (location, text, false), () => PrepareScript(text, location));

    public static Prepared<Module> Module(ScriptWindow window, string text, string location) =>
        Get(window, (location, text, true), () => Engine.PrepareModule(text, location, ForModules));

    private static Prepared<Script> PrepareScript(string text, string location)
    {
        try
        {
            return Engine.PrepareScript(text, location, options: ForScripts);
        }
        catch (ScriptPreparationException error) when (error.GetBaseException() is ScriptPreparationException)
        {
            // It parses, but is deeper than Jint takes.
            return Engine.PrepareScript(Net.Proxies.ScriptChains.Flatten(text), location, options: ForScripts);
        }
    }

    private static T Get<T>(ScriptWindow window, (string Location, string Text, bool IsModule) key, Func<T> prepare)
        where T : struct
    {
        window.Bindings.Language.PrepareFor(key.Text);
        try
        {
            return key.Text.Length < ShortestKept ? prepare() : (T)(Parsed.Find(key) ?? Parsed.Add(key, prepare(), key.Text.Length));
        }
        catch (ScriptPreparationException error)
        {
            throw new JavaScriptException(window.Engine.Construct(window.Bindings.SyntaxError, (error.InnerException ?? error).Message));
        }
    }
}
