using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using ActorStack.Archives.Cdxj;
using ActorStack.Archives.IO;
using ActorStack.Archives.Warc;
using ActorStack.Archives.Zip;
using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Wacz;

/// <summary>Writes WACZ 1.1.1 in flat memory. Add WARC files, their index entries and pages in any order, then finish.</summary>
internal sealed class WaczWriter(string path, DateTimeOffset now, CancellationToken cancellation) : IDisposable
{
    private const int LinesPerBlock = 3000;

    /// <summary>A viewer loads the main list at once and the other on demand.</summary>
    private const int MaxMainPages = 20_000;

    private readonly ZipWriter _zip = ZipWriter.Open(path, FileMode.Create);
    private readonly JsonArray _resources = [];
    private readonly LineSorter _index = new();
    private readonly ByteSpool _pages = StartPageList("pages", "Pages");
    private readonly ByteSpool _extraPages = StartPageList("extra-pages", "Further pages");

    public long PageCount { get; private set; }

    /// <summary>Stores a WARC file as it is, so that the offsets of the index hold inside the zip.</summary>
    public Task AddWarcAsync(string fileName, Stream content) => AddAsync("archive/" + fileName, content, level: 0);

    /// <summary>Stores records as one WARC file, unless there are none. Each is read before the next is asked for.</summary>
    public async Task AddWarcAsync(string fileName, IEnumerable<Stream> records)
    {
        using var parts = records.GetEnumerator();
        await (parts.MoveNext() ? AddWarcAsync(fileName, new JoinedStream(parts)) : Task.CompletedTask);
    }

    public void Index(CdxjEntry entry) => _index.Add(entry.ToString());

    public void AddPage(string url, DateTimeOffset date, string? title, string? text)
    {
        var page =
            new JsonObject { ["id"] = $"{++PageCount}", ["url"] = url, ["ts"] = WarcFields.FormatDate(date), ["title"] = title ?? url };
        if (text is not null)
        {
            page["text"] = text;
        }

        (PageCount <= MaxMainPages ? _pages : _extraPages).Write(Line(page));
    }

    public async Task FinishAsync(string title, string software, (string Url, DateTimeOffset Date)? mainPage)
    {
        await AddIndexAsync();
        await AddAsync("pages/pages.jsonl", _pages.AsStream());
        if (PageCount > MaxMainPages)
        {
            await AddAsync("pages/extraPages.jsonl", _extraPages.AsStream());
        }

        var manifest = new JsonObject
        {
            ["profile"] = "data-package",
            ["wacz_version"] = "1.1.1",
            ["title"] = title,
            ["created"] = WarcFields.FormatDate(now),
            ["software"] = software,
            ["resources"] = _resources.DeepClone(),
        };
        if (mainPage is var (url, date))
        {
            (manifest["mainPageUrl"], manifest["mainPageDate"]) = (url, WarcFields.FormatDate(date));
        }

        var hash = await AddAsync(WaczManifest.Name, new MemoryStream(Line(manifest)));
        await AddAsync(WaczManifest.DigestName, new MemoryStream(Line(new JsonObject { ["path"] = WaczManifest.Name, ["hash"] = hash })));
        _zip.Close();
    }

    public void Dispose() => Array.ForEach<IDisposable>([_zip, _index, _pages, _extraPages], part => part.Dispose());

    private static byte[] Line(JsonObject json, string before = "") => Encoding.UTF8.GetBytes($"{before}{json.ToJsonString()}\n");

    private static ByteSpool StartPageList(string id, string title)
    {
        var list = new ByteSpool();
        list.Write(Line(new JsonObject { ["format"] = "json-pages-1.0", ["id"] = id, ["title"] = title }));
        return list;
    }

    /// <summary>
    /// Writes the index as gzip blocks, with a small index of those, so that a viewer fetches only the block that it needs.
    /// </summary>
    private async Task AddIndexAsync()
    {
        using var blocks = new ByteSpool();
        using var summary = new ByteSpool();
        summary.Write(Line(new JsonObject { ["format"] = "cdxj-gzip-1.0", ["filename"] = "index.cdx.gz" }, "!meta 0 "));
        foreach (var lines in _index.Sorted().Chunk(LinesPerBlock))
        {
            var block = new MemoryStream();
            using (var gzip = new GZipStream(block, CompressionLevel.Optimal))
            {
                gzip.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
            }

            var bytes = block.ToArray();
            var place = new JsonObject { ["offset"] = blocks.Length, ["length"] = bytes.Length, ["digest"] = WarcDigest.Of(bytes) };
            summary.Write(Line(place, string.Join(' ', lines[0].Split(' ', 3)[..2]) + " "));
            blocks.Write(bytes);
        }

        await AddAsync("indexes/index.cdx.gz", blocks.AsStream(), level: 0);
        await AddAsync("indexes/index.idx", summary.AsStream());
    }

    private async Task<string> AddAsync(string name, Stream content, int level = ZipChange.DefaultLevel)
    {
        using var sha256 = SHA256.Create();
        await _zip.ApplyAsync(
            ZipChange.AddStream(name, new CryptoStream(content, sha256, CryptoStreamMode.Read), now, level), cancellation);
        var hash = WarcDigest.Prefix + Convert.ToHexStringLower(sha256.Hash!);
        _resources.Add(new JsonObject
        {
            ["name"] = Path.GetFileName(name).ToLowerInvariant(),
            ["path"] = name,
            ["hash"] = hash,
            ["bytes"] = _zip.GetEntry(name)!.Size,
        });
        return hash;
    }
}
