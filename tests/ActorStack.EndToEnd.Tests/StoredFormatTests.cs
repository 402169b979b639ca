using ActorStack.EndToEnd.Tests.Crawling;
using static ActorStack.EndToEnd.Tests.ActorStackProcess;

namespace ActorStack.EndToEnd.Tests;

/// <summary>What a released version stored must open in every later one. The fixtures are never written again.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string Site = "http://127.0.0.1:8790";

    private readonly TempFolder _copy = new();

    public StoredFormatTests()
    {
        var fixtures = Path.Combine(Require.RepositoryRoot, "tests", "Fixtures", "v1");
        foreach (var file in Directory.GetFiles(fixtures, "*", SearchOption.AllDirectories))
        {
            var target = _copy[Path.GetRelativePath(fixtures, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }

    public void Dispose() => _copy.Dispose();

    [Fact]
    public async Task A_crawl_folder_of_version_1_resumes_exports_and_replays()
    {
        (await RunAsync("crawl", "--out", _copy["crawl"], "--only-host", "127.0.0.1", "--screenshots")).Expect(0);
        var rows = (await RunAsync("export", _copy["crawl"], "--format", "jsonl", "--links")).Expect(0).Rows;

        Assert.Equal("fetched:8 blocked:1 skipped:1",
            string.Join(' ', rows.CountBy(row => row.GetProperty("outcome").GetString()).Select(count => $"{count.Key}:{count.Value}")));
        Assert.Equal(("A small site", 7), (rows[0].GetProperty("title").GetString(), rows[0].GetProperty("links").GetArrayLength()));
        Assert.True(File.Exists(Path.Combine(_copy["crawl"], rows[0].GetProperty("screenshot").GetString())));
        Assert.Equal(9, ArchiveCheck.EachOnce(_copy["crawl"]).Count);
        Assert.Contains("<h1>The guide</h1>", (await RunAsync("fetch", "--from", _copy["crawl"], $"{Site}/guide")).Expect(0).Output);
    }

    [Fact]
    public async Task A_profile_of_version_1_keeps_its_permissions_certificates_and_cache()
    {
        string[] profile = ["--profile", _copy["profile"]];

        Assert.Equal("deny", (await RunAsync(["permissions", "test", "https://www.ads.example/", "crawl", .. profile])).Output.Trim());
        Assert.Contains("wiki.test", (await RunAsync(["certs", "list", .. profile])).Expect(0).Output);
        Assert.Contains("max-width", (await RunAsync(["fetch", $"{Site}/style.css", "--cache", "only", .. profile])).Expect(0).Output);
    }
}
