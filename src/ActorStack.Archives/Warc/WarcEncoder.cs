using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Warc;

/// <summary>Gzip members that are ready to be appended to a WARC file. The first is the one that an index points to.</summary>
internal sealed record EncodedRecords(ByteSpool Bytes, long FirstLength, string FirstRecordId) : IDisposable
{
    public void Dispose() => Bytes.Dispose();
}

/// <summary>Turns captures into WARC 1.1 records, a gzip member each. It touches no file, so many threads can encode at once.</summary>
internal static class WarcEncoder
{
    // Setting a compressor up costs more than all the rest of a request record, and its fastest level saves only a quarter of one.
    private const int MostBytesLeftStored = 2048;

    /// <summary>A response or revisit record, then its request record.</summary>
    public static EncodedRecords Encode(HttpCapture capture, int compressionLevel)
    {
        var responseId = WarcFields.NewRecordId();
        var response = ExchangeFields(capture.Revisit is null ? "response" : "revisit", responseId, capture);
        response.Add("WARC-Payload-Digest", capture.PayloadDigest);

        // WARC 1.1, 6.7.2: a revisit that keeps the head of a response and leaves its body out counts as cut short.
        response.Add("WARC-Truncated", capture.Revisit is { NotModified: false } ? "length" : capture.Truncated);
        if (capture.Revisit is { } revisit)
        {
            response.Add("WARC-Profile", revisit.Profile);
            response.Add("WARC-Refers-To", revisit.RecordId);
            response.Add("WARC-Refers-To-Target-URI", revisit.Url);
            response.Add("WARC-Refers-To-Date", WarcFields.FormatDate(revisit.Date));
        }

        response.Add("Content-Type", "application/http; msgtype=response");
        var request = ExchangeFields("request", WarcFields.NewRecordId(), capture);
        request.Add("WARC-Concurrent-To", responseId);
        request.Add("Content-Type", "application/http; msgtype=request");

        var output = new ByteSpool((capture.Body.Length / 3) + 4096);
        try
        {
            WriteRecord(output, response, capture.ResponseHead.Span, capture.Revisit is null ? capture.Body : null, compressionLevel);
            var firstLength = output.Length;
            WriteRecord(output, request, capture.RequestHead.Span, null, compressionLevel);
            return new EncodedRecords(output, firstLength, responseId);
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    /// <summary>The record that opens a file.</summary>
    public static EncodedRecords EncodeInfo(string fileName, DateTimeOffset date, WarcFields about)
    {
        var id = WarcFields.NewRecordId();
        var fields = CommonFields("warcinfo", id, date);
        fields.Add("WARC-Filename", fileName);
        fields.Add("Content-Type", "application/warc-fields");
        var output = new ByteSpool();
        WriteRecord(output, fields, about.ToBytes(), null, compressionLevel: 6);
        return new EncodedRecords(output, output.Length, id);
    }

    /// <summary>Appends one record whose block is <paramref name="head"/> and then <paramref name="body"/>, adding its digest and length.</summary>
    public static void WriteRecord(ByteSpool output, WarcFields fields, ReadOnlySpan<byte> head, ByteSpool? body, int compressionLevel)
    {
        fields.Add("WARC-Block-Digest", WarcDigest.Of(head, body));
        fields.Add("Content-Length", (head.Length + (body?.Length ?? 0)).ToString(CultureInfo.InvariantCulture));
        var header = fields.ToBytes("WARC/1.1\r\n", "\r\n");
        if (body is null && compressionLevel <= 1 && header.Length + head.Length <= MostBytesLeftStored)
        {
            WriteStored(output, [.. header, .. head, .. "\r\n\r\n"u8]);
            return;
        }

        using var member = new GZipStream(output.AsStream(), new ZLibCompressionOptions { CompressionLevel = compressionLevel });
        member.Write(header);
        member.Write(head);
        foreach (var chunk in body?.Chunks() ?? [])
        {
            member.Write(chunk.Span);
        }

        member.Write("\r\n\r\n"u8);
    }

    // A gzip member (RFC 1952) of one final block that is not compressed (RFC 1951, 3.2.4).
    private static void WriteStored(ByteSpool output, ReadOnlySpan<byte> record)
    {
        Span<byte> start = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff, 1, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(start[^4..], (ushort)record.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(start[^2..], (ushort)~record.Length);
        Span<byte> end = stackalloc byte[8];
        BinaryPrimitives.WriteUInt32LittleEndian(end, Crc32.HashToUInt32(record));
        BinaryPrimitives.WriteInt32LittleEndian(end[4..], record.Length);
        output.Write(start);
        output.Write(record);
        output.Write(end);
    }

    private static WarcFields CommonFields(string type, string id, DateTimeOffset date) =>
        new() { { "WARC-Type", type }, { "WARC-Record-ID", id }, { "WARC-Date", WarcFields.FormatDate(date) } };

    private static WarcFields ExchangeFields(string type, string id, HttpCapture capture)
    {
        var fields = CommonFields(type, id, capture.Date);
        fields.Add("WARC-Target-URI", capture.Url.Href);
        fields.Add("WARC-IP-Address", capture.Address?.ToString());
        foreach (var protocol in capture.Protocols)
        {
            fields.Add("WARC-Protocol", protocol);
        }

        return fields;
    }
}
