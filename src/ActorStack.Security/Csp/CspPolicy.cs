using System.Text;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Csp;

/// <summary>One Content Security Policy. Any text parses: as in browsers, what cannot be read is ignored.</summary>
public sealed class CspPolicy
{
    /// <summary>The most report addresses that one policy can name.</summary>
    internal const int MaxReportUris = 4;

    private readonly Dictionary<string, SourceList> _directives = [];
    private readonly string? _reportingEndpoints;

    // https://w3c.github.io/webappsec-csp/#parse-serialized-policy
    internal CspPolicy(string text, WebUrl? self, bool isReportOnly, bool isMeta = false, string? reportingEndpoints = null)
    {
        (Text, Self, IsReportOnly, _reportingEndpoints) = (AsciiText.Trim(text), self, isReportOnly, reportingEndpoints);
        var directives = text.Length > CspList.MaxTotalChars ? [] : AsciiText.Items(text, ';');
        foreach (var directive in directives.Where(item => Ascii.IsValid(item)))
        {
            var words = AsciiText.Words(directive);
            var name = words[0].ToLowerInvariant();
            if (!(isMeta && name is "frame-ancestors" or "sandbox" or "report-uri") && !_directives.ContainsKey(name))
            {
                _directives[name] = new SourceList(name, words[1..]);
            }
        }
    }

    /// <summary>The policy as it was given.</summary>
    public string Text { get; }

    /// <summary>Whether violations are only reported.</summary>
    public bool IsReportOnly { get; }

    internal WebUrl? Self { get; }

    /// <summary>Reads one policy.</summary>
    /// <param name="text">Directives, separated by semicolons.</param>
    /// <param name="self">The URL whose origin <c>'self'</c> stands for.</param>
    /// <param name="isReportOnly">Whether violations are only reported.</param>
    public static CspPolicy Parse(string text, WebUrl self, bool isReportOnly = false) => new(text, self, isReportOnly);

    /// <inheritdoc/>
    public override string ToString() => Text;

    internal static CspPolicy ParseMeta(string content, WebUrl? self) => new(content, self, isReportOnly: false, isMeta: true);

    /// <summary>The directive, unless the policy only reports: some directives mean nothing there.</summary>
    internal SourceList? Enforced(string name) => IsReportOnly ? null : _directives.GetValueOrDefault(name);

    /// <summary>The first of <paramref name="names"/> that the policy has.</summary>
    internal SourceList? Find(string[] names)
    {
        foreach (var name in names)
        {
            if (_directives.TryGetValue(name, out var sources))
            {
                return sources;
            }
        }

        return null;
    }

    /// <summary>The directive among <paramref name="names"/> that refuses a load, or null.</summary>
    internal SourceList? FindObjection(string[] names, WebUrl url, LoadInfo load)
    {
        bool Allows(SourceList? sources) => sources?.AllowsLoad(url, load, Self) == true;

        // A load whose purpose is unknown is judged as a prefetch is: it is enough that the URL could be loaded as anything.
        var governing = Find(names);
        return governing is null || Allows(governing) ||
            (load.Type == ContentPolicyType.Other && Directives.Fetching.Any(name => Allows(_directives.GetValueOrDefault(name))))
            ? null
            : governing;
    }

    internal CspViolation Violation(WebUrl document, string blocked, string directive, SourceList sources) =>
        new(document.ForReport(), blocked, directive, sources.Text, Text, IsReportOnly)
        {
            ReportUris =
                [.. (_directives.GetValueOrDefault("report-uri")?.Values ?? []).Take(MaxReportUris).Select(Resolve).OfType<string>()],
            ReportEndpoint = _directives.GetValueOrDefault("report-to")?.Values is [var group, ..] ? FindEndpoint(group) : null,
        };

    private string? FindEndpoint(string group) => AsciiText.Items(_reportingEndpoints)
        .Select(item => item.Split('"') is [var name, var address, ..] && name == group + "=" ? Resolve(address) : null)
        .LastOrDefault(address => address is not null);

    private string? Resolve(string address) => WebUrl.TryParse(address, Self) is { IsHttp: true } url ? url.WithoutSecrets() : null;
}
