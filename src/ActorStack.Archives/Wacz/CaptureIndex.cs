using System.IO.Compression;
using System.Text;
using ActorStack.Archives.Cdxj;
using ActorStack.Archives.IO;
using ActorStack.Archives.Warc;
using ActorStack.Archives.Zip;
using ActorStack.Core;
using ActorStack.Web.Urls;

namespace ActorStack.Archives.Wacz;

/// <summary>Finds the records of a URL in WARC and WACZ files. A WACZ brings its index; a WARC is read through once.</summary>
internal sealed class CaptureIndex : IDisposable
{
    private const long MaxUnpackedBytes = 64L << 30;
    private const int MaxCaptures = 10_000_000, MaxIndexLineChars = 1 << 20;

    private readonly List<IDisposable> _owned = [];
    private readonly Dictionary<string, List<Capture>> _byUrl = [];
    private readonly Dictionary<string, Capture> _byDigest = [];
    private int _count;

    /// <summary>Set when a WARC file is damaged part of the way through. The records before that can still be found.</summary>
    public string? Damage { get; private set; }

    /// <summary>Adds a file. Its content, not its name, says what it is.</summary>
    public void Add(string path)
    {
        var file = ByteSource.OpenFile(path, FileShare.ReadWrite | FileShare.Delete);
        _owned.Add(file);
        var source = ByteSource.Of(file);
        try
        {
            if (source.Read(0, 2) is [(byte)'P', (byte)'K'])
            {
                AddWacz(path);
            }
            else
            {
                AddWarc(source);
            }
        }
        catch (Exception e) when (e is WarcFormatException or InvalidDataException)
        {
            throw new ActorStackException($"Cannot read {path}: {e.Message}", e);
        }
    }

    /// <summary>
    /// The best capture of a URL: the answer to this method and body or else to a GET, a success if there is one, and of those the latest.
    /// </summary>
    public WarcRecord? Find(WebUrl url, string method, string? requestBody) =>
        _byUrl.GetValueOrDefault(KeyOf(url.Href))?.MaxBy(capture => (
            capture.Entry.Method == method,
            capture.Entry.RequestBody == requestBody,
            capture.Entry.Method == "GET",
            capture.Entry.Status is < 300 or 304,
            capture.Entry.Date))?.Read();

    /// <summary>The record that holds the payload of a revisit record.</summary>
    public WarcRecord? FindOriginal(WarcRecord revisit)
    {
        var digest = ValueOf(revisit.Fields["WARC-Payload-Digest"]);
        var target = revisit.Fields["WARC-Refers-To-Target-URI"]?.Trim('<', '>') ?? revisit.TargetUri ?? "";
        var originals = _byUrl.GetValueOrDefault(KeyOf(target))?.FindAll(capture => capture.Entry.Mime != CdxjEntry.RevisitMime) ?? [];

        // Of several records with that payload, the one of the same URL has the right headers.
        var byDigest = digest is null
            ? null
            : originals.Find(capture => ValueOf(capture.Entry.Digest) == digest) ?? _byDigest.GetValueOrDefault(digest);
        var byDate = originals.Where(capture => capture.Entry.Date <= revisit.Date).MaxBy(capture => capture.Entry.Date);
        return (byDigest ?? byDate)?.Read();
    }

    public void Dispose() => _owned.ForEach(resource => resource.Dispose());

    private static string KeyOf(string url) => WebUrl.TryParse(url)?.WithoutFragment().WithoutCredentials().Href ?? url;

    /// <summary>Indexes often leave out a digest's algorithm.</summary>
    private static string? ValueOf(string? digest) => digest?[(digest.IndexOf(':') + 1)..];

    private static IEnumerable<string> ReadLines(ZipReader zip, ZipEntry entry)
    {
        using var content = zip.OpenEntry(entry.Name);
        using var reader = new StreamReader(
            entry.Name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(content, CompressionMode.Decompress) : content);
        var line = new StringBuilder();
        for (int c; (c = reader.Read()) >= 0 || line.Length > 0;)
        {
            if (c is '\n' or < 0)
            {
                yield return line.ToString();
                line.Clear();
            }
            else if (line.Append((char)c).Length > MaxIndexLineChars)
            {
                throw new InvalidDataException($"{entry.Name} has a line of more than {MaxIndexLineChars} characters.");
            }
        }
    }

    private void AddWacz(string path)
    {
        var zip = ZipReader.Open(path);
        _owned.Add(zip);
        var warcs = zip.FindEntries("archive/*~*/")
            .ToDictionary(entry => entry.Name["archive/".Length..], entry => new Lazy<ByteSource>(() =>
        {
            var source = zip.OpenSeekable(entry.Name, MaxUnpackedBytes, out var spool);
            _owned.AddRange(spool is null ? [] : new IDisposable[] { spool });
            return source;
        }));
        if (warcs.Count == 0)
        {
            throw new ActorStackException($"{path} is a zip file but no WACZ: it has nothing under archive/.");
        }

        var before = _count;
        foreach (var line in zip.FindEntries("indexes/*.(cdx|cdxj)(|.gz)").SelectMany(index => ReadLines(zip, index)))
        {
            if (CdxjEntry.Parse(line) is { } entry && warcs.TryGetValue(Path.GetFileName(entry.FileName), out var warc))
            {
                Add(new Capture(entry, warc.Value, 0));
            }
        }

        foreach (var warc in _count > before ? [] : warcs.Values.ToList())
        {
            AddWarc(warc.Value);
        }
    }

    private void AddWarc(ByteSource source)
    {
        var scan = new WarcScan(source.Open());
        Damage ??= scan.Damage;
        foreach (var (entry, indexInMember) in scan.Captures)
        {
            Add(new Capture(entry, source, indexInMember));
        }
    }

    private void Add(Capture capture)
    {
        if (++_count > MaxCaptures)
        {
            throw new ActorStackException($"The archive has more than {MaxCaptures} records, which is too many to index in memory.");
        }

        var key = KeyOf(capture.Entry.Url);
        _byUrl.TryAdd(key, []);
        _byUrl[key].Add(capture);
        if (capture.Entry.Mime != CdxjEntry.RevisitMime && ValueOf(capture.Entry.Digest) is { } digest)
        {
            _byDigest.TryAdd(digest, capture);
        }
    }

    private sealed record Capture(CdxjEntry Entry, ByteSource Warc, int IndexInMember)
    {
        public WarcRecord Read() => WarcReader.ReadAt(Warc.Open(), Entry.Offset, IndexInMember);
    }
}
