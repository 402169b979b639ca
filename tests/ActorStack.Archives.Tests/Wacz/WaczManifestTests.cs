using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using ActorStack.Archives.Wacz;
using ActorStack.Archives.Zip;

namespace ActorStack.Archives.Tests.Wacz;

public sealed class WaczManifestTests : IAsyncLifetime
{
    private const string Warc = "archive/a.warc";

    private static readonly DateTimeOffset Now = DateTimeOffset.FromUnixTimeSeconds(1_700_000_000);

    private readonly TempFolder _temp = new();

    private string Package => _temp["a.wacz"];

    public async ValueTask InitializeAsync()
    {
        using var wacz = new WaczWriter(Package, Now, default);
        await wacz.AddWarcAsync("a.warc", [new MemoryStream("one"u8.ToArray()), Stream.Null, new MemoryStream("two"u8.ToArray())]);
        await wacz.AddWarcAsync("none.warc", []);
        await wacz.FinishAsync("title", "test", null);
    }

    public ValueTask DisposeAsync()
    {
        _temp.Dispose();
        return default;
    }

    [Fact]
    public async Task A_part_that_is_changed_added_or_removed_is_noticed()
    {
        Assert.Equal("onetwo", Read(Warc));
        Assert.Null(Verify(Warc).Signature);

        await PutAsync(Warc, "other");
        await PutAsync("archive/none.warc", "added");
        await PutAsync("pages/pages.jsonl", null);
        Assert.Contains("was changed", Assert.Throws<ZipException>(() => Verify(Warc)).Message);
        Assert.Contains("does not list it", Assert.Throws<ZipException>(() => Verify("archive/none.warc")).Message);
        using var zip = ZipReader.Open(Package);
        Assert.Equal(["pages/pages.jsonl"], new WaczManifest(zip).MissingEntries);
    }

    [Theory]
    [InlineData(DSASignatureFormat.IeeeP1363FixedFieldConcatenation)]
    [InlineData(DSASignatureFormat.Rfc3279DerSequence)]
    public async Task A_signature_holds_only_for_the_manifest_that_was_signed(DSASignatureFormat format)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP384);
        var digest = JsonNode.Parse(Read(WaczManifest.DigestName));
        digest["signedData"] = new JsonObject
        {
            ["hash"] = $"{digest["hash"]}",
            ["publicKey"] = Convert.ToBase64String(key.ExportSubjectPublicKeyInfo()),
            ["signature"] = Convert.ToBase64String(
                key.SignData(Encoding.ASCII.GetBytes($"{digest["hash"]}"), HashAlgorithmName.SHA256, format)),
        };
        await PutAsync(WaczManifest.DigestName, digest.ToJsonString());
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(key.ExportSubjectPublicKeyInfo())), Verify(Warc).Signature.Fingerprint);

        var forged = Read(WaczManifest.Name).Replace("title\":\"title", "title\":\"forged");
        await PutAsync(WaczManifest.Name, forged);
        Assert.Contains("datapackage.json: it was changed", Assert.Throws<ZipException>(() => Verify(Warc)).Message);
        digest["hash"] = "sha256:" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(forged)));
        await PutAsync(WaczManifest.DigestName, digest.ToJsonString());
        Assert.Contains("not one of this package", Assert.Throws<ZipException>(() => Verify(Warc)).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("""{"hash":1}""")]
    [InlineData("""{"hash":"crc:1"}""")]
    [InlineData("""{"hash":"sha256:00","signedData":{"signature":"?","publicKey":"AAAA"}}""")]
    [InlineData("""{"hash":"sha256:00","signedData":{"signature":"AAAA","domainCert":"none"}}""")]
    public async Task A_malformed_digest_file_is_a_plain_error(string text)
    {
        await PutAsync(WaczManifest.DigestName, text);
        Assert.Equal(ZipError.Corrupt, Assert.Throws<ZipException>(() => Verify(Warc)).Error);
    }

    private WaczManifest Verify(string name)
    {
        using var zip = ZipReader.Open(Package);
        var manifest = new WaczManifest(zip);
        manifest.Verify(name);
        return manifest;
    }

    private string Read(string name)
    {
        using var zip = ZipReader.Open(Package);
        return Encoding.UTF8.GetString(zip.ReadAll(zip.GetEntry(name), 1 << 20));
    }

    private async Task PutAsync(string name, string text)
    {
        using var zip = ZipWriter.Open(Package);
        await (zip.HasEntry(name) ? zip.ApplyAsync(ZipChange.Remove(name)) : Task.CompletedTask);
        if (text is not null)
        {
            await zip.ApplyAsync(ZipChange.AddStream(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), Now));
        }

        zip.Close();
    }
}
