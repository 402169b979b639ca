using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Warc;

/// <summary>A WARC record of content that did not come over HTTP, such as a screenshot or an entry of a zip archive.</summary>
internal sealed record ResourceRecord(string Target, DateTimeOffset Date, string? ContentType, ByteSpool Content)
{
    public string Id { get; } = WarcFields.NewRecordId();

    public string Digest { get; } = WarcDigest.Of([], Content);

    /// <summary>Appends the record, or a revisit record without a block when an earlier one holds this content.</summary>
    public void WriteTo(ByteSpool output, int compressionLevel, Revisit? revisit = null)
    {
        var fields = new WarcFields
        {
            { "WARC-Type", revisit is null ? "resource" : "revisit" },
            { "WARC-Record-ID", Id },
            { "WARC-Date", WarcFields.FormatDate(Date) },
            { "WARC-Target-URI", Target },
            { "WARC-Payload-Digest", Digest },
            { "WARC-Profile", revisit?.Profile },
            { "WARC-Refers-To", revisit?.RecordId },
            { "WARC-Refers-To-Target-URI", revisit?.Url },
            { "WARC-Refers-To-Date", revisit is null ? null : WarcFields.FormatDate(revisit.Date) },
            { "Content-Type", revisit is null ? ContentType : null },
        };
        WarcEncoder.WriteRecord(output, fields, [], revisit is null ? Content : null, compressionLevel);
    }
}
