using System.Text;
using ActorStack.Archives.Warc;

namespace ActorStack.Archives.Cdxj;

/// <summary>Reads a WARC file through, and makes the index entries that it came without.</summary>
internal sealed class WarcScan
{
    private const int MaxRequestBytes = 1 << 20;

    private readonly List<(CdxjEntry Entry, int IndexInMember, string?[] Ids)> _answers = [];

    // The requests other than GET. A request may name its response or the response its request, so each is here under both ids.
    private readonly Dictionary<string, (string Method, string? Body)> _requests = [];

    /// <exception cref="WarcFormatException">The file is damaged before its first capture.</exception>
    public WarcScan(Stream file)
    {
        try
        {
            foreach (var record in WarcReader.Read(file))
            {
                using (record)
                {
                    Add(record);
                }
            }
        }
        catch (WarcFormatException e) when (_answers.Count > 0)
        {
            Damage = e.Message;
        }
    }

    /// <summary>Why the scan ended early, or null.</summary>
    public string? Damage { get; }

    public IEnumerable<(CdxjEntry Entry, int IndexInMember)> Captures =>
        _answers.Select(answer => (WithRequest(answer.Entry, answer.Ids), answer.IndexInMember));

    private static int StatusOf(ReadOnlySpan<byte> head) =>
        head.StartsWith("HTTP/"u8) && head[(head.IndexOf((byte)' ') + 1)..] is { Length: >= 3 } code
        && int.TryParse(code[..3], out var status)
            ? status
            : 200;

    private static (string Method, string? Body) ReadRequest(ReadOnlySpan<byte> block)
    {
        const string ContentType = "Content-Type:";
        var end = block.IndexOf("\r\n\r\n"u8) is >= 0 and var blank ? blank + 4 : block.Length;
        var lines = Encoding.Latin1.GetString(block[..end]).Split("\r\n");
        var type = Array.Find(lines, line => line.StartsWith(ContentType, StringComparison.OrdinalIgnoreCase))?[ContentType.Length..];
        return (lines[0].Split(' ')[0], RequestQuery.Of(type, block[end..]));
    }

    private void Add(WarcRecord record)
    {
        Span<byte> head = stackalloc byte[16];
        head = head[..record.Block.Read(0, head)];
        string?[] ids = [record.Id, record.Fields["WARC-Concurrent-To"]];
        if (record.Type == "request" && !head.IsEmpty && !head.StartsWith("GET "u8))
        {
            var request = record.Block.WithStart(MaxRequestBytes, ReadRequest);
            foreach (var id in ids.OfType<string>())
            {
                _requests[id] = request;
            }
        }
        else if (record is { Type: "response" or "resource" or "revisit", TargetUri: { } url })
        {
            var (mime, digest) = (record.Type == "revisit" ? CdxjEntry.RevisitMime : null, record.Fields["WARC-Payload-Digest"]);
            var entry = new CdxjEntry(url, record.Date.GetValueOrDefault(), mime, StatusOf(head), digest, "", record.Offset, 0);
            _answers.Add((entry, record.IndexInMember, ids));
        }
    }

    private CdxjEntry WithRequest(CdxjEntry entry, string?[] ids) =>
        Array.Find(ids, id => id is not null && _requests.ContainsKey(id)) is { } known
            ? entry with { Method = _requests[known].Method, RequestBody = _requests[known].Body }
            : entry;
}
