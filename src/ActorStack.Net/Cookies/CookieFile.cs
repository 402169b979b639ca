using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cookies;

/// <summary>Reads the cookies that a browser or a tool has exported. No message of it quotes a value.</summary>
public static partial class CookieFile
{
    private const string HttpOnlyMark = "#HttpOnly_";

    /// <summary>Reads a Netscape <c>cookies.txt</c>, or the JSON of a browser extension, Playwright, Puppeteer or Selenium.</summary>
    /// <exception cref="ActorStackException">
    /// The file cannot be read, or an entry is not a cookie. The message names the line or entry.
    /// </exception>
    public static IReadOnlyList<StoredCookie> Read(string path)
    {
        var text = TextFile.ReadAll(path);
        return text.AsSpan().TrimStart() switch
        {
            [] => throw new ActorStackException($"{path} is empty. Export the cookies again."),
            ['[' or '{', ..] => ReadJson(text, path),
            _ when HeaderExport().IsMatch(text) => throw new ActorStackException(
                $"{path} holds a Cookie header, which does not say whose cookies they are. Export them as JSON or in Netscape format."),
            ['/', ..] => ReadJson(text, path),
            _ => ReadTable(text, path),
        };
    }

    private static List<StoredCookie> ReadTable(string text, string path)
    {
        var cookies = new List<StoredCookie>();
        foreach (var (index, raw) in text.Split('\n').Index())
        {
            // A spreadsheet may have put every field in quotes.
            var line = raw.TrimStart() is ['"', ..] quoted ? string.Join('\t', quoted.Split('\t').Select(Unquote)) : raw.TrimStart();
            var isHttpOnly = line.StartsWith(HttpOnlyMark, StringComparison.Ordinal);
            if (line.Length == 0 || (line[0] == '#' && !isHttpOnly))
            {
                continue;
            }

            // Copying a file through a terminal or a web page turns its tabs into spaces.
            line = isHttpOnly ? line[HttpOnlyMark.Length..] : line;
            var fields = line.Contains('\t', StringComparison.Ordinal)
                ? line.Split('\t', 7, StringSplitOptions.TrimEntries)
                : line.Split(' ', 7, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            var where = $"{path}, line {index + 1}";
            if (fields.Length < 6 || Flag(fields[1]) is not { } subdomains || Flag(fields[3]) is not { } secure)
            {
                throw new ActorStackException(
                    $"{where} is not a cookie: it needs a domain, TRUE or FALSE, a path, TRUE or FALSE, an expiry, a name and a value.");
            }

            // Cookie Quick Manager is known by its lower case. Its second column means "this host only", so only the dot can be trusted.
            var isDotted = fields[0].StartsWith('.');
            cookies.Add(Create(fields[5], fields.ElementAtOrDefault(6), fields[0], fields[2], where) with
            {
                IncludesSubdomains = isDotted || (subdomains && fields[1] != "true"),
                IsSecure = secure,
                IsHttpOnly = isHttpOnly,
                Expires = Expiry(fields[4], where),
                SameSite = SameSite.None,
            });
        }

        return cookies;
    }

    private static List<StoredCookie> ReadJson(string text, string path)
    {
        try
        {
            using var json = JsonDocument.Parse(
                text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = json.RootElement;
            var list = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("cookies", out var inner) ? inner : root;
            JsonElement[] entries = list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [list];
            return [.. entries.Select((entry, index) => FromJson(entry, $"{path}, entry {index + 1}"))];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new ActorStackException(
                $"{path} is not valid JSON{(e is JsonException { LineNumber: { } line } ? $": see line {line + 1}" : "")}.");
        }
    }

    private static StoredCookie FromJson(JsonElement entry, string where)
    {
        var domain = Field("domain", "host", "Host raw", "url");
        if (domain is null || Field("name", "Name raw") is not { } name)
        {
            throw new ActorStackException($"{where} is not a cookie: it needs a name, a value and a domain.");
        }

        // Some exports write the domain as a URL, with or without its leading dot.
        domain = domain.Split("://", 2)[^1].Split('/')[0];
        var sameSite = Field("sameSite", "SameSite raw");
        return Create(name, Field("value", "Content raw"), domain, Field("path", "Path raw"), where) with
        {
            IncludesSubdomains = !Flag(Field("hostOnly", "This domain only raw")) ?? domain.StartsWith('.'),
            IsSecure = Flag(Field("secure", "isSecure", "Send for raw")) ?? false,
            IsHttpOnly = Flag(Field("httpOnly", "isHttpOnly", "HTTP only raw")) ?? false,
            Expires = Flag(Field("session")) == true ? null : Expiry(Field("expirationDate", "expiry", "Expires raw", "expires"), where),
            SameSite = sameSite == "no_restriction" ? SameSite.None : SetCookieParser.ParseSameSite(sameSite),
        };

        string? Field(params string[] names) => entry.ValueKind != JsonValueKind.Object ? null : names
            .SelectMany(wanted => entry.EnumerateObject().Where(field => field.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)))
            .Where(field => field.Value.ValueKind != JsonValueKind.Null).Select(field => field.Value.ToString()).FirstOrDefault();
    }

    private static StoredCookie Create(string name, string? value, string domain, string? path, string where)
    {
        if ((name + value).Contains('\ufffd', StringComparison.Ordinal))
        {
            throw new ActorStackException($"{where} has bytes that are not UTF-8. Save the file as UTF-8.");
        }

        (name, value) = (AsBytes(name.Trim(' ')), AsBytes(value?.Trim(' ') ?? ""));
        if ((name + value).AsSpan().ContainsAny(SetCookieParser.Controls))
        {
            throw new ActorStackException($"{where} has a control character in its cookie.");
        }

        // Some tools add the port, or leave the brackets off an IPv6 address.
        domain = domain.Trim().TrimStart('.');
        var host = (WebUrl.TryParse($"http://{domain}") ?? WebUrl.TryParse($"http://[{domain}]"))?.Host;
        return new StoredCookie(
            name, value, host ?? throw new ActorStackException($"{where} has no valid domain."), path is ['/', ..] ? path : "/");

        static string AsBytes(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));
    }

    private static string Unquote(string field) =>
        field is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : field;

    private static bool? Flag(string? text) => text?.ToUpperInvariant() switch
    {
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => null,
    };

    private static DateTimeOffset? Expiry(string? text, string where)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Equals("session", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number))
        {
            // Seconds since 1970, or milliseconds as Firefox keeps them. Zero and less mean a session cookie.
            var seconds = Math.Min(number > 1e12 ? number / 1000 : number, DateTimeOffset.MaxValue.ToUnixTimeSeconds());
            return number <= 0 ? null : DateTimeOffset.FromUnixTimeSeconds((long)seconds);
        }

        const string Iso8601 = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK";
        return DateTimeOffset.TryParseExact(text, Iso8601, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date
            : CookieDate.Parse(text)
                ?? throw new ActorStackException($"{where} has an expiry that is neither seconds since 1970 nor an ISO 8601 time.");
    }

    // After any comment lines, the first word is name=value, where a table has a domain.
    [GeneratedRegex(@"\A\s*(//.*\n\s*)*(Cookie: *)?[^\s=#/\[{]+=", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex HeaderExport();
}
