using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.Csp;

/// <summary>The value of one directive. What cannot be read is ignored, so an empty list, like <c>'none'</c>, allows nothing.</summary>
internal sealed class SourceList
{
    private static readonly SearchValues<char> Base64Chars =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_");

    private readonly List<UrlSource> _urls = [];
    private readonly HashSet<string> _nonces = [];
    private readonly HashSet<(HashAlgorithmName Algorithm, string Digest)> _hashes = [];
    private readonly HashSet<string> _keywords = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _anyUrl;
    private readonly bool _self;

    public SourceList(string name, string[] values)
    {
        Values = values;
        Text = AsciiText.Cut(string.Join(' ', [name, .. values]), 300);
        foreach (var value in values)
        {
            if (value is ['\'', .. var quoted, '\''])
            {
                AddQuoted(quoted);
            }
            else if (value != "*" && UrlSource.Parse(value) is { } source)
            {
                _urls.Add(source);
            }
        }

        (_anyUrl, _self) = (values.Contains("*"), _keywords.Contains("self"));
    }

    public string[] Values { get; }

    /// <summary>The directive, for messages.</summary>
    public string Text { get; }

    public bool AllowsEval => _keywords.Contains("unsafe-eval");

    public bool WantsSample => _keywords.Contains("report-sample");

    private bool IsStrictDynamic => _keywords.Contains("strict-dynamic");

    public bool AllowsUrl(WebUrl url, WebUrl? self, bool redirected = false)
    {
        if ((_anyUrl && (url.Scheme is "http" or "https" or "ws" or "wss" || url.Scheme == self?.Scheme)) || (_self && IsSelf(url, self)))
        {
            return true;
        }

        foreach (var source in _urls)
        {
            if (source.Matches(url, self?.Scheme, redirected))
            {
                return true;
            }
        }

        return false;
    }

    // https://w3c.github.io/webappsec-csp/#script-pre-request
    public bool AllowsLoad(WebUrl url, LoadInfo load, WebUrl? self)
    {
        var isScript = load.Type is ContentPolicyType.Script or ContentPolicyType.Worker or ContentPolicyType.Xslt;
        if (((isScript || load.Type == ContentPolicyType.Stylesheet) && HasNonce(load.Nonce)) ||
            (isScript && CoversIntegrity(load.Integrity)))
        {
            return true;
        }

        return isScript && IsStrictDynamic ? !load.IsParserInserted : AllowsUrl(url, self, !load.RedirectChain.IsEmpty);
    }

    // https://w3c.github.io/webappsec-csp/#match-element-to-source-list
    public bool AllowsInline(InlineKind kind, string content, string? nonce)
    {
        var isElement = kind is InlineKind.Script or InlineKind.Style;
        var isScript = kind is not (InlineKind.Style or InlineKind.StyleAttribute);

        // A policy keeps 'unsafe-inline' beside newer sources only for the sake of browsers that do not know them.
        return (_keywords.Contains("unsafe-inline") && _nonces.Count == 0 && _hashes.Count == 0 && !(isScript && IsStrictDynamic))
            || (isElement && HasNonce(nonce))
            || ((isElement || _keywords.Contains("unsafe-hashes")) && HasHashOf(content));
    }

    private static bool IsSelf(WebUrl url, WebUrl? self) =>
        self is not null && url.Host == self.Host && url.Port == self.Port &&
        (url.Scheme == self.Scheme || (self.IsHttp && url.Scheme is "https" or "wss") || (self.Scheme, url.Scheme) is ("http", "ws"));

    private static bool IsBase64(string text) =>
        text.AsSpan().TrimEnd('=') is { Length: > 0 } digits && text.Length - digits.Length <= 2 && !digits.ContainsAnyExcept(Base64Chars);

    private static (HashAlgorithmName, string)? ParseHash(string text) =>
        text.Split('-', 2) is [var name, var digest] && name.ToUpperInvariant() is "SHA256" or "SHA384" or "SHA512" && IsBase64(digest)
            ? (new HashAlgorithmName(name.ToUpperInvariant()), digest.Replace('-', '+').Replace('_', '/').TrimEnd('='))
            : null;

    private void AddQuoted(string text)
    {
        if (text.StartsWith("nonce-", StringComparison.OrdinalIgnoreCase) && IsBase64(text[6..]))
        {
            _nonces.Add(text[6..]);
        }
        else if (ParseHash(text) is { } hash)
        {
            _hashes.Add(hash);
        }
        else
        {
            _keywords.Add(text);
        }
    }

    private bool HasNonce(string? nonce) => nonce is not null && _nonces.Contains(nonce);

    private bool HasHashOf(string content) => _hashes.Select(hash => hash.Algorithm).Distinct().Any(algorithm =>
    {
        var digest = CryptographicOperations.HashData(algorithm, Encoding.UTF8.GetBytes(content));
        return _hashes.Contains((algorithm, Convert.ToBase64String(digest).TrimEnd('=')));
    });

    // Any one of an element's hashes can vouch for the script, so the policy must list them all.
    private bool CoversIntegrity(string? integrity)
    {
        if (integrity is null)
        {
            return false;
        }

        var hashes = AsciiText.Words(integrity).Select(word => ParseHash(word.Split('?')[0]))
            .OfType<(HashAlgorithmName, string)>().ToList();
        return hashes.Count > 0 && _hashes.IsSupersetOf(hashes);
    }
}
