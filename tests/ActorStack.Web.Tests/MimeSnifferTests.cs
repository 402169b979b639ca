using System.Text;
using ActorStack.Web.Mime;

namespace ActorStack.Web.Tests;

public sealed class MimeSnifferTests
{
    [Theory]
    [InlineData(null, "\n <!doctype html>", false, "text/html")]
    [InlineData(null, "<!doctype html>", true, "text/plain")]
    [InlineData(null, "<abbr>", false, "text/plain")]
    [InlineData("*/*", "<?xml version", false, "text/xml")]
    [InlineData(null, "%PDF-1.7", false, "application/pdf")]
    [InlineData(null, "PK\u0003\u0004", false, "application/zip")]
    [InlineData(null, "\0\0\0\u0010ftypmp42\0\0\0\0", false, "video/mp4")]
    [InlineData(null, "\u0001", false, "application/octet-stream")]
    [InlineData("text/plain", "<html>", false, "text/plain")]
    [InlineData("text/plain", "\u0001", false, "application/octet-stream")]
    [InlineData("text/plain;charset=utf-8", "\u0001", false, "text/plain")]
    [InlineData("image/png", "GIF89a", false, "image/gif")]
    [InlineData("image/png", "GIF89a", true, "image/png")]
    [InlineData("image/png", "<html>", false, "image/png")]
    [InlineData("image/svg+xml", "GIF89a", false, "image/svg+xml")]
    [InlineData("audio/mpeg", "RIFF....WAVE", false, "audio/wave")]
    public void The_computed_type_follows_the_standard(string? header, string body, bool noSniff, string essence) =>
        Assert.Equal(essence, MimeSniffer.Sniff(MimeType.TryParse(header), Encoding.Latin1.GetBytes(body), noSniff, header).Essence);

    [Fact]
    public void Two_mp3_frames_in_a_row_are_audio()
    {
        byte[] frame = [0xFF, 0xFB, 0x90, .. new byte[414]];
        Assert.Equal("audio/mpeg", MimeSniffer.Sniff(null, [.. frame, .. frame]).Essence);
        Assert.Equal("application/octet-stream", MimeSniffer.Sniff(null, frame).Essence);
    }

    [Fact]
    public void Only_the_first_value_can_say_nosniff() =>
        Assert.Equal(
            (true, false, false), (MimeSniffer.IsNoSniff("NoSniff, x"), MimeSniffer.IsNoSniff("x", "nosniff"), MimeSniffer.IsNoSniff()));
}
