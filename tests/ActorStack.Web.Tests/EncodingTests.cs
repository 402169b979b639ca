using System.Text;
using ActorStack.Web.Encodings;
using ActorStack.Web.Mime;

namespace ActorStack.Web.Tests;

public sealed class EncodingTests
{
    [Theory]
    [InlineData(" ASCII ", "80E9", "€é")]
    [InlineData("koi8-r", "F0D2", "Пр")]
    [InlineData("iso-8859-16", "AA", "Ș")]
    [InlineData("sjis", "82A0B1955C", "あｱ表")]
    [InlineData("euc-jp", "A4A28EB1", "あｱ")]
    [InlineData("iso-2022-jp", "611B244224221B284A5C1B2842", "aあ¥")]
    [InlineData("gbk", "D6D080", "中€")]
    [InlineData("gb18030", "D6D0813084369439FC36", "中¥😀")]
    [InlineData("big5", "A4A4A451", "中十")]
    [InlineData("euc-kr", "C7D18141", "한갂")]
    public void Text_decodes_and_encodes(string label, string hex, string text)
    {
        Assert.Equal(text, WebEncoding.ForLabel(label).Decode(Convert.FromHexString(hex)));
        Assert.Equal(hex, Convert.ToHexString(WebEncoding.ForLabel(label).Encode(text)));
    }

    [Theory]
    [InlineData("sjis")]
    [InlineData("euc-jp")]
    [InlineData("gb18030")]
    [InlineData("big5")]
    [InlineData("euc-kr")]
    [InlineData("utf-8")]
    public void Bad_bytes_never_swallow_the_quote_after_them(string label)
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            var noise = new byte[random.Next(6)];
            random.NextBytes(noise);
            Assert.EndsWith("\">", WebEncoding.ForLabel(label).Decode([(byte)'a', .. noise, .. "\">"u8]), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("\u00EF\u00BB\u00BF<meta charset=koi8-r>", "text/html;charset=gbk", "UTF-8")]
    [InlineData("<meta charset=koi8-r>", "text/html;charset=gbk", "GBK")]
    [InlineData("<meta charset=koi8-r>", "text/html;charset=nonsense", "KOI8-R")]
    [InlineData("<!-- <meta charset=gbk> --><p title='<meta charset=gbk>'><META CHARSET='big5'/>", "text/html", "Big5")]
    [InlineData("<meta content='text/html; charset = \"sjis\"' http-equiv=Content-Type>", "text/html", "Shift_JIS")]
    [InlineData("<meta content='text/html; charset=sjis'>", "text/html", "windows-1252")]
    [InlineData("<meta charset=utf-16>", "text/html", "UTF-8")]
    [InlineData("<?xml version='1.0' encoding='euc-kr'?><p>", "text/html", "EUC-KR")]
    [InlineData("caf\u00C3\u00A9", "text/html", "UTF-8")]
    [InlineData("caf\u00E9 ", "text/html", "windows-1252")]
    [InlineData("<p><meta charset='gbk'/></p>", "application/xhtml+xml", "UTF-8")]
    [InlineData("@charset \"koi8-u\";", "text/css", "KOI8-U")]
    [InlineData("@charset 'koi8-u';", "text/css", "UTF-8")]
    public void The_charset_comes_from_mark_header_declaration_then_fallback(string body, string type, string name) =>
        Assert.Equal(name, CharsetDetector.For(Encoding.Latin1.GetBytes(body), MimeType.Parse(type)).Name);

    [Fact]
    public void A_meta_late_in_a_long_head_counts_but_not_one_in_a_script()
    {
        var page = $"<!--{new string(' ', 5000)}--><script>w('<meta charset=gbk>')</script><meta charset=koi8-r>";
        Assert.Equal("KOI8-R", CharsetDetector.ForHtml(Encoding.ASCII.GetBytes(page), null).Name);
    }
}
