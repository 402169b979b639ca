using ActorStack.Archives.Cdxj;
using ActorStack.Archives.Wacz;
using ActorStack.Core;
using ActorStack.Net.Channels;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Replay;

/// <summary>Replays WARC and WACZ files, whoever wrote them.</summary>
internal sealed class FileReplaySource : ReplaySource
{
    private readonly CaptureIndex _index = new();

    public FileReplaySource(string path)
    {
        var files = !Directory.Exists(path) ? [path] : Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file.EndsWith(".gz", StringComparison.Ordinal) ? file[..^3] : file) is ".warc" or ".wacz")
            .ToList();
        try
        {
            if (files.Count == 0 || !File.Exists(files[0]))
            {
                throw new ActorStackException(
                    files.Count == 0 ? $"{path} holds no crawl, WARC or WACZ." : $"There is no file or folder {path}.");
            }

            files.ForEach(_index.Add);
        }
        catch
        {
            _index.Dispose();
            throw;
        }
    }

    public override string? Damage => _index.Damage;

    private protected override ArchivedResponse? Find(WebUrl url, LoadHop hop)
    {
        using var record = _index.Find(url, hop.Method, RequestQuery.Of(hop.Headers["Content-Type"], hop.Body.Span));
        if (record?.Type != "revisit")
        {
            return record is null ? null : ArchivedResponse.From(record);
        }

        using var original = _index.FindOriginal(record)
            ?? throw new ActorStackException($"The archive holds only a revisit of {url}; its content is in an earlier archive.");
        return ArchivedResponse.From(original, record);
    }

    private protected override void Close() => _index.Dispose();
}
