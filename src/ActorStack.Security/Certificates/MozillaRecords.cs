using System.Text.Json;
using ActorStack.Security.Certificates.Crlite;

namespace ActorStack.Security.Certificates;

/// <summary>Reads the JSON in which Mozilla publishes OneCRL, and the enrolment and coverage of a cascade.</summary>
internal static class MozillaRecords
{
    /// <summary>
    /// Every revocation. As in Firefox, a record counts whatever its <c>enabled</c> says; one marked deleted has no content.
    /// </summary>
    public static List<Revocation> ParseOneCrl(string json) =>
        Parse(json, "OneCRL list", records => records.Select(ReadRevocation).OfType<Revocation>().ToList());

    /// <summary>The one record that has <c>enrolledIssuers</c> and <c>coverage</c>.</summary>
    public static CascadeMetadata ParseCascadeMetadata(string json) => Parse(json, "description of a cascade", records =>
        records.FindAll(record => record.TryGetProperty("enrolledIssuers", out _)) is [var found]
            ? new CascadeMetadata(
                [.. found.GetProperty("enrolledIssuers").EnumerateArray().Select(issuer => Base64(issuer, "an enrolled issuer"))],
                [.. Field(found, "coverage").EnumerateArray().Select(ReadCoverage)])
            : throw new FormatException("exactly one record must have enrolledIssuers"));

    private static Revocation? ReadRevocation(JsonElement record, int index)
    {
        bool Has(string name) => record.TryGetProperty(name, out _);
        string Value(string name) => Base64(record.GetProperty(name), $"the {name} of record {index + 1}");

        return record.TryGetProperty("deleted", out var mark) && mark.GetBoolean() ? null
            : Has("issuerName") && Has("serialNumber") ? new(RevocationKind.IssuerAndSerial, Value("issuerName"), Value("serialNumber"))
            : Has("subject") && Has("pubKeyHash") ? new(RevocationKind.SubjectAndKey, Value("subject"), Value("pubKeyHash"))
            : throw new FormatException($"record {index + 1} has neither issuerName and serialNumber nor subject and pubKeyHash");
    }

    private static LogCoverage ReadCoverage(JsonElement log) =>
        new(Base64(Field(log, "logID"), "a logID"), Field(log, "minTimestamp").GetUInt64(), Field(log, "maxTimestamp").GetUInt64());

    private static JsonElement Field(JsonElement record, string name) =>
        record.TryGetProperty(name, out var value) ? value : throw new FormatException($"{name} is missing");

    private static string Base64(JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.String && value.TryGetBytesFromBase64(out var bytes) && bytes.Length > 0
            ? Convert.ToBase64String(bytes)
            : throw new FormatException($"{what} is not base64");

    private static T Parse<T>(string json, string what, Func<List<JsonElement>, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = document.RootElement;
            if (root.ValueKind == JsonValueKind.Object &&
                (root.TryGetProperty("data", out var list) || root.TryGetProperty("changes", out list)))
            {
                root = list;
            }

            return read(root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : [root]);
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException or ArgumentException)
        {
            throw new CertificateDataException($"Not a valid {what}: {e.Message.TrimEnd('.')}.", e);
        }
    }
}
