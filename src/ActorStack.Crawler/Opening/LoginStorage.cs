using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Crawler.Frontier;
using ActorStack.Net.Http;
using ActorStack.Pages.Scripts;

namespace ActorStack.Crawler.Opening;

/// <summary>
/// What a login left in storage. Pages send its tokens in headers, and their requests wait in the store, so there each token is
/// replaced by its hash until the request is sent.
/// </summary>
internal sealed partial class LoginStorage(IReadOnlyList<StorageItem> items)
{
    public static readonly LoginStorage None = new([]);

    private readonly Dictionary<string, string> _tokens = items.SelectMany(item => Token().Matches(item.Value))
        .Select(token => token.Value).Distinct().ToDictionary(StandInFor);

    public IReadOnlyList<StorageItem> Items => items;

    public PageRequest Conceal(PageRequest request) =>
        Replace(request, Token(), token => StandInFor(token) is var standIn && _tokens.ContainsKey(standIn) ? standIn : token);

    /// <summary>A token of an earlier run's login is not known any more, and would be of no use.</summary>
    public PageRequest Reveal(PageRequest request) => Replace(request, StandIn(), standIn => _tokens.GetValueOrDefault(standIn, standIn));

    private static string StandInFor(string token) => $"<login:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)))}>";

    private PageRequest Replace(PageRequest request, Regex pattern, Func<string, string> replace) => _tokens.Count == 0
        ? request
        : request with
        {
            Headers = Array.ConvertAll(
                request.Headers, header => new Header(header.Name, pattern.Replace(header.Value, found => replace(found.Value)))),
        };

    // The characters of a bearer token (RFC 6750). A value in storage is one, or JSON with some in it.
    [GeneratedRegex("[A-Za-z0-9._~+/-]{16,}")]
    private static partial Regex Token();

    [GeneratedRegex("<login:[0-9a-f]{64}>")]
    private static partial Regex StandIn();
}
