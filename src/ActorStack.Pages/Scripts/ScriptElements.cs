using System.Security.Cryptography;
using ActorStack.Pages.Dom;
using ActorStack.Pages.Loading;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using AngleSharp.Dom;

namespace ActorStack.Pages.Scripts;

/// <summary>Decides whether and when each <c>script</c> element runs.</summary>
// https://html.spec.whatwg.org/#prepare-the-script-element
internal sealed class ScriptElements(ScriptWindow window)
{
    private readonly Dictionary<IElement, Task<PageResource>> _loads = [];
    private readonly Queue<Action> _deferred = [];
    private Task _lastInOrder = Task.CompletedTask;

    private enum Kind { Data, Classic, Module, ImportMap }

    public IElement? Current { get; private set; }

    /// <summary>Whether a body matches the strongest hashes of an <c>integrity</c> attribute.</summary>
    public static bool HasIntegrity(byte[] body, string? integrity) =>
        (integrity ?? "").Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(item => item.Split('?')[0].Split('-', 2))
            .Where(item => item is ["sha256" or "sha384" or "sha512", _]).GroupBy(item => item[0])
            .MaxBy(group => group.Key) is not { } strongest
        || strongest.Any(item => ForgivingBase64.Decode(item[1].Replace('-', '+').Replace('_', '/')) is { } hash
            && hash.AsSpan().SequenceEqual(CryptographicOperations.HashData(new HashAlgorithmName(item[0].ToUpperInvariant()), body)));

    public void Preload(IElement script)
    {
        if (KindOf(script) is Kind.Classic or Kind.Module && SourceOf(script) is { Length: > 0 })
        {
            Load(script, isFromParser: true);
        }
    }

    public void Prepare(IElement script, bool isFromParser)
    {
        var (kind, source, text) = (KindOf(script), SourceOf(script), script.TextContent);
        var wrapper = window.Wrap(script);
        wrapper.HasStarted = kind != Kind.Data && (source is not null || text.Length > 0);
        if (!wrapper.HasStarted || !window.RunsScripts
            || (source is null && window.Context.CheckInline(InlineKind.Script, text, script.GetAttribute("nonce")) is not null
                && !IsTrusted()))
        {
            return;
        }

        if (kind == Kind.ImportMap)
        {
            window.Run(() => window.Modules.AddImportMap(text));
            return;
        }

        if (source is null && kind == Kind.Classic)
        {
            Execute(script, text, window.Url.Href);
            return;
        }

        var load = source is null ? null : Load(script, isFromParser);
        var isAsync = script.HasAttribute("async") || (!isFromParser && !wrapper.KeepsOrder);
        if (isFromParser && !isAsync && (kind == Kind.Module || script.HasAttribute("defer")))
        {
            _deferred.Enqueue(Finish);
        }
        else if (isFromParser && !isAsync)
        {
            Finish();
        }
        else if (isAsync)
        {
            window.Parser.DelayLoad(load ?? Task.FromResult<PageResource>(null!), _ => Finish());
        }
        else
        {
            var (earlier, done) = (_lastInOrder, new TaskCompletionSource());
            _lastInOrder = done.Task;
            window.Parser.DelayLoad(Task.WhenAll(earlier, load ?? earlier).ContinueWith(_ => 0, TaskScheduler.Default), _ =>
            {
                done.SetResult();
                Finish();
            });
        }

        // 'strict-dynamic' trusts what a trusted script inserts.
        bool IsTrusted() => !isFromParser && window.Context.Csp.Policies.All(policy =>
            policy.IsReportOnly || policy.Text.Contains("'strict-dynamic'", StringComparison.OrdinalIgnoreCase));

        void Finish() => Run(script, kind, text, load is null ? null : window.Tab.Budget.Wait(load), isFromParser);
    }

    public void RunDeferred()
    {
        while (_deferred.TryDequeue(out var run))
        {
            run();
        }
    }

    private static string? SourceOf(IElement script) =>
        script.NamespaceUri == NamespaceNames.SvgUri
            ? script.GetAttribute("href") ?? script.GetAttribute("xlink:href")
            : script.GetAttribute("src");

    private static Kind KindOf(IElement script) =>
        (script.GetAttribute("type") ?? (script.GetAttribute("language") is { Length: > 0 } language ? $"text/{language}" : "")).Trim()
            .ToLowerInvariant() switch
        {
            "module" => Kind.Module,
            "importmap" => Kind.ImportMap,
            var type when type.Length == 0 || (MimeType.TryParse(type) is { IsJavaScript: true } known && known.Essence == type) =>
                script.HasAttribute("nomodule") ? Kind.Data : Kind.Classic,
            _ => Kind.Data,
        };

    private LoadInfo InfoFor(IElement script, bool isFromParser) => window.InfoFor(ContentPolicyType.Script, script)
        .WithCrossOrigin(script.GetAttribute("crossorigin") ?? (KindOf(script) == Kind.Module ? "" : null)) with
    {
        Integrity = script.GetAttribute("integrity"),
        IsParserInserted = isFromParser,
    };

    private Task<PageResource> Load(IElement script, bool isFromParser)
    {
        if (!_loads.TryGetValue(script, out var load))
        {
            var info = InfoFor(script, isFromParser);
            _loads[script] = load = SourceOf(script) is not { Length: > 0 } source || window.Resolve(source) is not { } url
                ? Task.FromResult(new PageResource(window.Url, info, null, []))
                : KindOf(script) == Kind.Module ? window.Modules.Fetch(url, info) : window.Tab.Loads.StartAsync(url, info);
        }

        return load;
    }

    private void Run(IElement script, Kind kind, string text, PageResource? response, bool isFromParser)
    {
        var problem = response is null ? null
            : ModuleMap.ProblemOf(response)
                ?? (HasIntegrity(response.Body, script.GetAttribute("integrity")) ? null : "it fails its integrity check");
        if (problem is not null)
        {
            window.Tab.Report($"The script {PageReport.Brief(response!.Url)} was not run: {problem}");
        }
        else if (kind == Kind.Module)
        {
            window.Run(() =>
                window.Modules.Run(response is null ? null : window.Resolve(SourceOf(script)), text, InfoFor(script, isFromParser)));
        }
        else
        {
            var encoding = CharsetDetector.ForText(
                response!.Body, response.Type?.Charset, WebEncoding.ForLabel(script.GetAttribute("charset")) ?? window.Parsed.Encoding);
            Execute(script, encoding.Decode(response.Body), response.Url.Href);
        }

        _loads.Remove(script);
        if (response is not null)
        {
            JsEvent.Fire(window.Wrap(script), problem is null ? "load" : "error");
        }
    }

    private void Execute(IElement script, string text, string location)
    {
        var outer = Current;
        Current = script;
        window.Execute(text, location);
        Current = outer;
    }
}
