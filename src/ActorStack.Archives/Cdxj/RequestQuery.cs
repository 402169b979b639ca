using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Archives.Cdxj;

/// <summary>
/// Spells a request's body as a query, which is how an index tells the POSTs to one URL apart. Where Webrecorder's Request Body
/// Canonicalization and its viewer differ, this follows the viewer; but plain text, which the viewer drops, is kept.
/// </summary>
internal static partial class RequestQuery
{
    /// <summary>Bodies that are alike up to here count as the same.</summary>
    private const int MaxChars = 4096;

    private static readonly System.Buffers.SearchValues<char> FormKept = PercentEncoding.AllBut("!\"#$%&'()+,/:;<=>?@[\\]^`{|}~");

    /// <summary>The query, or null for an empty body.</summary>
    public static string? Of(string? contentType, ReadOnlySpan<byte> body)
    {
        var type = MimeType.TryParse(contentType);
        var query = body.IsEmpty ? "" : type?.Essence switch
        {
            "application/x-www-form-urlencoded" => Encoding.UTF8.GetString(body),
            "application/json" => FromJson(body) ?? "",
            "text/plain" => FromJson(body),
            "multipart/form-data" when type.Parameters.GetValueOrDefault("boundary") is { } boundary => FromParts(body, boundary),
            _ => null,
        };
        query ??= "__wb_post_data=" + Convert.ToBase64String(body[..Math.Min(body.Length, MaxChars)]);
        return query.Length == 0 ? null : query[..Math.Min(query.Length, MaxChars)];
    }

    /// <summary>The URL that stands for a request other than GET in the key of an index.</summary>
    public static string Append(string url, string method, string? query)
    {
        var decoded = query is null ? "" : "&" + UnreservedEscapes().Replace(query, run => Uri.UnescapeDataString(run.Value));
        return $"{url}{(url.Contains('?') ? '&' : '?')}__wb_method={method}{decoded}";
    }

    private static string? FromJson(ReadOnlySpan<byte> body)
    {
        try
        {
            var seen = new Dictionary<string, int>();
            string Number(string name) => (seen[name] = seen.GetValueOrDefault(name) + 1) is > 1 and var count ? $"{name}.{count}_" : name;
            var leaves = Leaves("", JsonElement.Parse(body)).Where(leaf => leaf.Value.Length > 0);
            return Join(leaves.Select(leaf => (Number(leaf.Name), leaf.Value)));
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static IEnumerable<(string Name, string Value)> Leaves(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Leaves(member.Name, member.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Leaves(name, item)),
        JsonValueKind.String => [(name, value.GetString()!)],
        JsonValueKind.Number when value.TryGetDouble(out var number) => [(name, number.ToString(CultureInfo.InvariantCulture))],
        _ => [(name, value.GetRawText())],
    };

    private static string FromParts(ReadOnlySpan<byte> body, string boundary) => Join(
        from part in Encoding.UTF8.GetString(body).Split("--" + boundary)
        let field = TextField().Match(part)
        where field.Success
        select (field.Groups[1].Value, field.Groups[2].Value));

    private static string Join(IEnumerable<(string, string)> fields) =>
        string.Join('&', fields.Select(field => $"{Escape(field.Item1)}={Escape(field.Item2)}"));

    private static string Escape(string text) => PercentEncoding.Encode(text, FormKept).Replace(' ', '+');

    // What JavaScript's decodeURI decodes.
    [GeneratedRegex("(%(?!2[346BCF]|3[ABDF]|40)[0-9A-F]{2})+", RegexOptions.IgnoreCase)]
    private static partial Regex UnreservedEscapes();

    [GeneratedRegex(@"; *name=""([^""]+)""\r\n\r\n([^\r\n]*)")]
    private static partial Regex TextField();
}
