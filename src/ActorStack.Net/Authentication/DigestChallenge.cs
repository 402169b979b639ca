using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Web.Mime;
using Parameters = System.Collections.Generic.Dictionary<string, string>;

namespace ActorStack.Net.Authentication;

/// <summary>A name and a password. As in a header, each character stands for one byte.</summary>
internal sealed class Credentials(string user, string password)
{
    public string User => user;

    public string Password => password;
}

/// <summary>A server's Digest challenge (RFC 7616), and the answers to it. Any thread may ask for one.</summary>
internal sealed class DigestChallenge
{
    private readonly Parameters _parameters;
    private readonly string _algorithm;
    private readonly string[] _protections;
    private int _answers;

    private DigestChallenge(Parameters parameters)
    {
        _parameters = parameters;
        _algorithm = parameters.GetValueOrDefault("algorithm", "MD5").ToUpperInvariant();
        _protections = parameters.GetValueOrDefault("qop", "").ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private string Realm => _parameters.GetValueOrDefault("realm", "");

    private string Nonce => _parameters.GetValueOrDefault("nonce", "");

    private bool UsesSha256 => _algorithm is "SHA-256" or "SHA-256-SESS";

    /// <summary>Null for a server that still speaks RFC 2069.</summary>
    private string? Protection => _protections.Contains("auth") ? "auth" : _protections.Contains("auth-int") ? "auth-int" : null;

    private bool CanBeAnswered =>
        Nonce.Length > 0 && (UsesSha256 || _algorithm is "MD5" or "MD5-SESS") && (Protection is not null || _protections.Length == 0);

    /// <summary>The strongest challenge that can be answered among those of <c>WWW-Authenticate</c> headers, or null.</summary>
    public static DigestChallenge? Choose(IEnumerable<string> headers) => headers.SelectMany(Parse)
        .Where(challenge => challenge.Scheme.Equals("Digest", StringComparison.OrdinalIgnoreCase))
        .Select(challenge => new DigestChallenge(challenge.Parameters))
        .Where(challenge => challenge.CanBeAnswered)
        .MaxBy(challenge => challenge.UsesSha256);

    public bool Repeats(DigestChallenge? earlier) => (Realm, Nonce) == (earlier?.Realm, earlier?.Nonce);

    /// <summary>The value of the <c>Authorization</c> header for one request.</summary>
    public string Answer(Credentials credentials, string method, string target, ReadOnlySpan<byte> body, string clientNonce)
    {
        var count = Interlocked.Increment(ref _answers).ToString("x8", CultureInfo.InvariantCulture);
        var isForSession = _algorithm.EndsWith("-SESS", StringComparison.Ordinal);
        var secret = Hash($"{credentials.User}:{Realm}:{credentials.Password}");
        secret = isForSession ? Hash($"{secret}:{Nonce}:{clientNonce}") : secret;
        var request = Hash(Protection == "auth-int" ? $"{method}:{target}:{Hash(body)}" : $"{method}:{target}");
        var proof = Hash(
            Protection is null ? $"{secret}:{Nonce}:{request}" : $"{secret}:{Nonce}:{count}:{clientNonce}:{Protection}:{request}");
        string?[] fields =
        [
            Quoted("username", credentials.User),
            Quoted("realm", Realm),
            Quoted("nonce", Nonce),
            Quoted("uri", target),
            _parameters.TryGetValue("algorithm", out var algorithm) ? $"algorithm={algorithm}" : null,
            Quoted("response", proof),
            _parameters.TryGetValue("opaque", out var opaque) ? Quoted("opaque", opaque) : null,
            Protection is null ? null : $"qop={Protection}, nc={count}",
            Protection is null && !isForSession ? null : Quoted("cnonce", clientNonce),
        ];
        return "Digest " + string.Join(", ", fields.OfType<string>());
    }

    private static string Quoted(string name, string value) =>
        $"{name}=\"{value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    // Commas part both challenges and their parameters. An item that begins with a word of its own begins a challenge.
    private static List<(string Scheme, Parameters Parameters)> Parse(string header)
    {
        var challenges = new List<(string Scheme, Parameters Parameters)>();
        foreach (var item in HttpSyntax.SplitList(header))
        {
            var pair = item.Split('=', 2, StringSplitOptions.TrimEntries);
            var words = pair[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length >= pair.Length)
            {
                challenges.Add((words[0], new Parameters(StringComparer.OrdinalIgnoreCase)));
            }

            if (pair is [_, var value] && words is [.., var name] && challenges is [.., var current])
            {
                var text = value.AsSpan();
                current.Parameters.TryAdd(name, text.StartsWith('"') ? HttpSyntax.TakeQuoted(ref text) : value);
            }
        }

        return challenges;
    }

    private string Hash(string text) => Hash(Encoding.Latin1.GetBytes(text));

    [SuppressMessage("Security", "CA5351", Justification = "The server chooses the algorithm, and most offer only MD5.")]
    private string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(UsesSha256 ? SHA256.HashData(bytes) : MD5.HashData(bytes));
}
