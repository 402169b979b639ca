using System.Text.Json;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Web;

public sealed class MimeConformanceTests
{
    [Theory]
    [InlineData("mime-types.json", 74)]
    [InlineData("generated-mime-types.json", 881)]
    public void Every_type_parses_and_serializes(string file, int count) => WebPlatformData.AssertAll(
        WebPlatformData.Load("mime/" + file).Cases(), count, item =>
            (item.Text("output"), MimeType.TryParse(item.Text("input"))?.ToString()));

    [Fact]
    public void Every_type_is_extracted_from_its_headers() => WebPlatformData.AssertAll(
        WebPlatformData.Load("mime/content-types.json").Cases(),
        20,
        item => (item.Text("mimeType"), MimeType.Extract(item.GetProperty("contentType").Deserialize<string[]>())?.ToString()));

    [Fact]
    public void Every_data_url_decodes() => WebPlatformData.AssertAll(WebPlatformData.Load("data-urls/data-urls.json").Cases(), 72, item =>
    {
        var data = WebUrl.TryParse(item[0].Text()) is { } url ? DataUrl.TryParse(url) : null;
        return (item[1].Text() is { } type ? $"{type} {Bytes(item[2])}" : null, data is null
            ? null : $"{data.Type} {string.Join(',', data.Body.ToArray())}");
    });

    [Fact]
    public void Every_base64_case_decodes() => WebPlatformData.AssertAll(
        WebPlatformData.Load("data-urls/base64.json").Cases(),
        80,
        item => (Bytes(item[1]), ForgivingBase64.Decode(item[0].Text()) is { } bytes ? string.Join(',', bytes) : null));

    private static string Bytes(JsonElement array) =>
        array.ValueKind == JsonValueKind.Null ? null : string.Join(',', array.EnumerateArray());
}
