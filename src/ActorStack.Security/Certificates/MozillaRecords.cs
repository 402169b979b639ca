using System.Text.Json;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

/// <summary>Reads the JSON in which Mozilla publishes OneCRL, and the enrolment and coverage of a cascade.</summary>
internal static class MozillaRecords
{
    /// <summary>Every revocation. As in Firefox, a record counts whatever its <c>enabled</c> says; one marked deleted has no content.</summary>
    public static List<Revocation> ParseOneCrl(string json) => Parse<List<Revocation>>(json, "OneCRL list", records =>
    [
        .. records.Index().Where(record => !record.Item.TryGetProperty("deleted", out var mark) || !mark.GetBoolean()).Select(record =>
            record.Item.TryGetProperty("issuerName", out var issuer) && record.Item.TryGetProperty("serialNumber", out var serial)
                ? new Revocation(RevocationKind.IssuerAndSerial, Base64(issuer), Base64(serial))
                : record.Item.TryGetProperty("subject", out var subject) && record.Item.TryGetProperty("pubKeyHash", out var key)
                ? new Revocation(RevocationKind.SubjectAndKey, Base64(subject), Base64(key))
                : throw new FormatException($"record {record.Index + 1} has neither issuerName and serialNumber nor subject and pubKeyHash")),
    ]);

    /// <summary>The one record that has <c>enrolledIssuers</c> and <c>coverage</c>.</summary>
    public static CascadeMetadata ParseCascadeMetadata(string json) => Parse(json, "description of a cascade", records =>
        records.Where(record => record.TryGetProperty("enrolledIssuers", out _)).ToList() is [var found]
            ? new CascadeMetadata(
                [.. found.GetProperty("enrolledIssuers").EnumerateArray().Select(Base64)],
                [.. found.GetProperty("coverage").EnumerateArray().Select(log => new LogCoverage(
                    Base64(log.GetProperty("logID")), log.GetProperty("minTimestamp").GetUInt64(), log.GetProperty("maxTimestamp").GetUInt64()))])
            : throw new FormatException("exactly one record must have enrolledIssuers"));

    private static string Base64(JsonElement value) =>
        Convert.FromBase64String(value.GetString() ?? "") is { Length: > 0 } bytes ? Convert.ToBase64String(bytes) : throw new FormatException("a value is empty");

    private static T Parse<T>(string json, string what, Func<List<JsonElement>, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = document.RootElement;
            if (root.ValueKind == JsonValueKind.Object && (root.TryGetProperty("data", out var list) || root.TryGetProperty("changes", out list)))
            {
                root = list;
            }

            return read(root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : [root]);
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new CertificateDataException($"Not a valid {what}: {e.Message.TrimEnd('.')}.", e);
        }
    }
}
