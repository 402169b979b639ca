using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Exports;

/// <summary>A JSON object on a line for each URL.</summary>
internal static class JsonLinesExport
{
    private const int BlockBytes = 64 << 10;

    /// <summary>Keeps text readable. Control characters are still escaped, and the output is never embedded in HTML.</summary>
    public static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task<long> WriteAsync(
        CrawlResults results, CrawlPaths paths, Stream output, ExportOptions options, CancellationToken cancellation)
    {
        var block = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(block, Readable);
        var count = 0L;
        foreach (var result in results.Finished())
        {
            json.WriteStartObject();
            WriteFields(json, result);
            var scripted = results.Scripted(result);
            if (scripted is not null)
            {
                json.WritePropertyName("fields");
                json.WriteRawValue(scripted.Fields?.Replace('\n', ' ').Replace('\r', ' ') ?? "null", skipInputValidation: true);
                WriteList(json, "scriptErrors", scripted.Errors);
            }

            if (options.Text)
            {
                json.WriteString("text", await paths.ReadTextAsync(result, scripted, cancellation));
            }

            if (options.Links)
            {
                WriteList(json, "links", results.LinksOf(result));
            }

            json.WriteEndObject();
            json.Flush();
            json.Reset();
            block.Write("\n"u8);
            count++;
            if (block.WrittenCount >= BlockBytes)
            {
                await output.WriteAsync(block.WrittenMemory, cancellation);
                block.ResetWrittenCount();
            }
        }

        await output.WriteAsync(block.WrittenMemory, cancellation);
        return count;
    }

    /// <summary>Writes a row's fields into an object that is open.</summary>
    public static void WriteFields(Utf8JsonWriter json, CrawlResult result)
    {
        foreach (var (name, read) in ResultFields.All)
        {
            var value = read(result);
            if (value is long number)
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteString(name, (string?)value);
            }
        }
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }
}
