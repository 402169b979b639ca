using System.Text;
using ActorStack.Archives.Wacz;
using ActorStack.Archives.Zip;
using ActorStack.Net.Jar;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

/// <summary>Checks both directions against Info-ZIP, Python's zipfile and the JDK's jarsigner.</summary>
public sealed class ZipCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public ZipCommandTests()
    {
        Directory.CreateDirectory(_temp["d/empty"]);
        File.WriteAllText(_temp["d/index.html"], "<title>In a zip</title><a href='é.txt'>next</a><a href='file:///etc/hostname'>out</a>");
        File.WriteAllText(_temp["d/é.txt"], string.Concat(Enumerable.Repeat("text ", 1000)));
        File.WriteAllText(_temp["d/nothing"], "");
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Unzip_and_python_read_what_was_added_appended_aligned_and_removed()
    {
        await using var web = new FakeWeb().On("/page.txt", Reply.Text("from the web").Chunked(3));
        await ZipAsync(0, "add", "a.zip", "d", "--level", "9", "--comment", "hello");
        await ZipAsync(0, "add", "a.zip", web.Url("/page.txt"), "--level", "0", "--align", "4096");
        await ZipAsync(0, "remove", "a.zip", "d/index.html");
        Assert.Contains("not changed", (await ZipAsync(1, "add", "a.zip", "d/index.html", "missing")).Errors);

        Assert.Contains("No errors", (await RunAsync("unzip", "unzip", "-t", "a.zip")).Output);
        const string Script =
            "import zipfile; z = zipfile.ZipFile('a.zip'); print(z.testzip(), ascii(z.namelist()), z.comment, z.read('page.txt'))";
        Assert.Equal(
            @"None ['d/', 'd/empty/', 'd/nothing', 'd/\xe9.txt', 'page.txt'] b'hello' b'from the web'",
            (await RunAsync("python3", "python3", "-c", Script)).Output.Trim());
    }

    [Theory]
    [InlineData("zip", "zip -qr -fz a.zip d")]
    [InlineData("zip", "zip -qr - d | cat > a.zip")]
    [InlineData("python3", "python3 -m zipfile -c a.zip d")]
    public async Task Other_programs_archives_extract_alike_and_survive_a_rewrite(string package, string command)
    {
        Require.Program(package, package);
        await RunAsync("sh", "dash", "-c", command);
        await ZipAsync(0, "extract", "a.zip", "--out", "out");
        await RunAsync("diff", "diffutils", "-r", "d", "out/d");
        await ZipAsync(0, "remove", "a.zip", "d/nothing");
        Assert.Contains("No errors", (await RunAsync("unzip", "unzip", "-t", "a.zip")).Output);
    }

    [Fact]
    public async Task Test_names_an_entry_that_cannot_be_read_and_extract_leaves_out_links()
    {
        File.CreateSymbolicLink(_temp["link"], "d");
        await RunAsync("zip", "zip", "-qy", "a.zip", "link", "d/index.html");
        Assert.Contains("symbolic link", (await ZipAsync(0, "extract", "a.zip", "--out", "out")).Errors);
        await RunAsync("zip", "zip", "-q", "-P", "secret", "a.zip", "d/é.txt");
        Assert.Contains("is encrypted", (await ZipAsync(1, "test", "a.zip")).Errors);
        Assert.EndsWith(" d/index.html", (await ZipAsync(0, "list", "a.zip", "*.html")).Output.TrimEnd(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_crawl_follows_links_inside_an_archive_and_not_out_to_files()
    {
        await ZipAsync(0, "add", "a.zip", "d");
        var root = $"jar:{new Uri(_temp["a.zip"])}!/d/";
        (await ActorStackProcess.RunAsync("crawl", root, "--out", _temp["crawl"], "--delay", "0")).Expect(0);
        var rows = (await ActorStackProcess.RunAsync("export", _temp["crawl"])).Rows.ToLookup(
            row => $"{row.GetProperty("outcome")}" == "fetched", row => $"{row.GetProperty("url")}");
        Assert.Equal(
            ["", "%C3%A9.txt", "empty/", "index.html", "nothing"],
            rows[true].Select(url => url[root.Length..]).Order(StringComparer.Ordinal));
        Assert.Equal(["file:///etc/hostname"], rows[false]);

        (await ActorStackProcess.RunAsync("crawl", root, "--out", _temp["again"], "--since", _temp["crawl"])).Expect(0);
        var again = await ActorStackProcess.RunAsync("export", _temp["again"], "--text");
        Assert.Contains(again.Rows, row => $"{row.GetProperty("outcome")} {row.GetProperty("text")}" == "unchanged nextout");
    }

    [Fact]
    public async Task A_crawl_downloads_a_typed_archive_once_and_enters_none_that_a_page_names()
    {
        await ZipAsync(0, "add", "a.zip", "d");
        await using var web = new FakeWeb().On("/a.zip", Reply.Bytes(await File.ReadAllBytesAsync(_temp["a.zip"])));
        web.On("/", Reply.Links($"jar:{web.Url("/b.zip")}!/", $"jar:{new Uri(_temp["a.zip"])}!/"));
        (await ActorStackProcess.RunAsync("crawl", $"jar:{web.Url("/a.zip")}!/", web.Url(), "--out", _temp["crawl"], "--delay", "0"))
            .Expect(0);
        var rows = (await ActorStackProcess.RunAsync("export", _temp["crawl"])).Rows;
        Assert.Equal((7, 10), (rows.Count(row => $"{row.GetProperty("outcome")}" == "fetched"), rows.Count));
        Assert.Equal(["/", "/a.zip", "/robots.txt"], web.Targets.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_directory_stands_for_its_content_and_a_name_for_itself()
    {
        await File.WriteAllTextAsync(_temp["a (1)[x]~.txt"], "");
        await ZipAsync(0, "add", "a.zip", "d", "a (1)[x]~.txt");
        await ZipAsync(0, "extract", "a.zip", "d", "--out", "out");
        Assert.Equal(3, Directory.GetFiles(_temp["out"], "*", SearchOption.AllDirectories).Length);
        Assert.Contains("Removed 2 entries", (await ZipAsync(0, "remove", "a.zip", "a (1)[x]~.txt", "*.html")).Errors);
        Assert.Contains("Removed 4 entries", (await ZipAsync(0, "remove", "a.zip", "d/")).Errors);
    }

    [Fact]
    public async Task A_signed_jar_verifies_until_any_part_of_it_is_altered()
    {
        const string Jdk = "default-jdk-headless", Page = "d/index.html", Manifest = "META-INF/MANIFEST.MF";
        await ZipAsync(0, "add", "a.jar", "d");
        await RunAsync("keytool", Jdk, "-genkeypair -keyalg RSA -alias k -dname CN=Signer -keystore keys -storepass secret".Split(' '));
        await RunAsync("jarsigner", Jdk, "-keystore", "keys", "-storepass", "secret", "-digestalg", "SHA-256", "a.jar", "k");
        Assert.Contains("3 of 3 files signed by CN=Signer", (await ZipAsync(0, "verify", "a.jar")).Output);
        Assert.Contains("signed by CN=Signer", (await FetchAsync("a.jar")).Expect(0).Errors);

        using var signed = ZipReader.Open(_temp["a.jar"]);
        Assert.Equal("CN=Signer", signed.GetCertificatePrincipal(Page).SubjectName);
        string Text(string name) => Encoding.UTF8.GetString(signed.ReadAll(signed.GetEntry(name), 1 << 20));
        var forged = Text(Manifest)
            .Replace(
                signed.Manifest.AttributesOf(Page)["SHA-256-Digest"],
                Convert.ToBase64String(System.Security.Cryptography.SHA256.HashData("evil"u8)));

        Assert.Equal("it was changed after signing", await AlterAsync((Page, "evil")));
        Assert.Contains("signature", (await FetchAsync("b.jar")).Expect(1).Errors);
        Assert.Equal("its section of the manifest was changed after signing", await AlterAsync((Page, "evil"), (Manifest, forged)));
        Assert.Contains("main attributes", await AlterAsync((Manifest, "Main-Class: Evil\r\n" + Text(Manifest))));
        Assert.Contains("not a valid signature", await AlterAsync(("META-INF/K.SF", "X: y\r\n" + Text("META-INF/K.SF"))));
        Assert.Null(await AlterAsync(("added", "x"), ("d/nothing", null)));
        var error = (await ZipAsync(1, "verify", "b.jar")).Errors;
        Assert.Contains("added: it is not signed", error);
        Assert.Contains("d/nothing: it was signed, and is missing", error);

        Task<Finished> FetchAsync(string jar) => ActorStackProcess.RunAsync("fetch", "--explain", $"jar:{new Uri(_temp[jar])}!/{Page}");

        // Replaces or removes entries in a copy, and returns what is then wrong with the page.
        async Task<string> AlterAsync(params (string Name, string Text)[] entries)
        {
            File.Copy(_temp["a.jar"], _temp["b.jar"], overwrite: true);
            using var writer = ZipWriter.Open(_temp["b.jar"]);
            foreach (var (name, text) in entries)
            {
                if (writer.HasEntry(name))
                {
                    writer.Enqueue(ZipChange.Remove(name));
                }

                if (text is not null)
                {
                    writer.Enqueue(ZipChange.AddStream(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), signed.Entries[0].Modified));
                }
            }

            Assert.Null(await writer.ProcessQueueAsync());
            writer.Close();
            using var altered = ZipReader.Open(_temp["b.jar"]);
            var problem = altered.Signatures.Verify(Page).Problem;
            Assert.Equal(problem is null, altered.GetCertificatePrincipal(Page) is not null);
            return problem;
        }
    }

    [Fact]
    public async Task A_signed_wacz_verifies_only_if_its_signer_and_its_time_stamp_are_trusted()
    {
        var package = Require.SharedData("conformance/warc/py-wacz/valid_signed_example_1.wacz");
        using var zip = ZipReader.Open(package);
        var signature = new WaczManifest(zip).Signature;
        await File.WriteAllTextAsync(_temp["signer.pem"], signature.Identity.Chain[1].ExportCertificatePem());
        await File.WriteAllTextAsync(_temp["stamp.pem"], signature.Identity.StampChain[^1].ExportCertificatePem());

        Assert.Contains("The time stamp is not trusted", (await ZipAsync(1, "verify", package, "--ca-file", "signer.pem")).Errors);
        Assert.Contains(
            "4 files signed by btrix-sign-test.webrecorder.net at 2022-01-18 19:00:12Z",
            (await ZipAsync(0, "verify", package, "--ca-file", "signer.pem", "--ca-file", "stamp.pem")).Output);
        await ZipAsync(0, "verify", package, "--signer", signature.Fingerprint);
        Assert.Contains("another signer", (await ZipAsync(1, "verify", package, "--signer", new string('0', 64))).Errors);

        // The signature does not cover the domain's name, so only the certificate ties it to the signer.
        var digest = Encoding.UTF8.GetString(zip.ReadAll(zip.GetEntry(WaczManifest.DigestName), 1 << 20));
        await File.WriteAllTextAsync(_temp[WaczManifest.DigestName], digest.Replace(signature.Identity.Domain, "bank.example"));
        await File.WriteAllBytesAsync(_temp["forged.wacz"], await File.ReadAllBytesAsync(package));
        await ZipAsync(0, "add", "forged.wacz", WaczManifest.DigestName, "--replace");
        var forged = await ZipAsync(1, "verify", "forged.wacz", "--ca-file", "signer.pem", "--ca-file", "stamp.pem");
        Assert.Contains("not for the name bank.example", forged.Errors);
    }

    private async Task<Finished> ZipAsync(int exitCode, params string[] arguments) =>
        (await ActorStackProcess.RunProgramAsync(ActorStackProcess.Executable, ["zip", .. arguments], folder: _temp.Path)).Expect(exitCode);

    private async Task<Finished> RunAsync(string program, string package, params string[] arguments)
    {
        var path = Require.Program(program, package);
        return (await ActorStackProcess.RunProgramAsync(path, arguments, new() { ["LC_ALL"] = "C.UTF-8" }, _temp.Path)).Expect(0);
    }
}
