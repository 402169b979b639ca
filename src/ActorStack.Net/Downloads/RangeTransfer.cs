using System.Globalization;
using ActorStack.Net.Cache;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;

namespace ActorStack.Net.Downloads;

internal enum RangeOutcome
{
    /// <summary>There is more to fetch.</summary>
    More,

    Complete,

    /// <summary>The bytes in hand are of another version of the file.</summary>
    Changed,
}

/// <summary>
/// One request of a download. It appends only what it can show to belong to the bytes in hand: by <c>If-Range</c> where their version is
/// known, and otherwise by fetching their end again and comparing it.
/// </summary>
internal sealed class RangeTransfer : IStreamListener
{
    private const int Overlap = 16 << 10;

    private static readonly LoadFailure Unneeded = new(LoadError.Cancelled, "The rest of the response is of no use.");

    private readonly TaskCompletionSource<LoadFailure?> _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IncrementalDownload _download;
    private readonly DownloadTarget _target;
    private readonly long _first;
    private readonly long? _last;
    private FileVersion? _unconfirmed;
    private long _position;
    private long? _end;

    public RangeTransfer(IncrementalDownload download, DownloadTarget target, long? chunkSize)
    {
        (_download, _target) = (download, target);
        _first = target.Version is { IsCertain: true } ? target.Length : Math.Max(target.Length - Overlap, 0);

        // Bytes of an unknown version are only checked by this request; the next, which knows the version, goes on from them.
        _last = target is { Version: null, Length: > 0 } ? target.Length - 1 : target.Length + chunkSize - 1;
    }

    public RangeOutcome Outcome { get; private set; }

    /// <summary>If the server said that it cannot answer just now, how long it asked to be left alone; zero if it did not say.</summary>
    public TimeSpan? BusyFor { get; private set; }

    public Task<LoadFailure?> Stopped => _stopped.Task;

    public HeaderList AddHeaders(HeaderList headers)
    {
        headers = headers.Without("Range", "If-Range").With("Accept-Encoding", _target.Version?.Encoding ?? "identity");
        headers = _first == 0 && _last is null
            ? headers
            : headers.With("Range", string.Create(CultureInfo.InvariantCulture, $"bytes={_first}-{_last}"));
        return _first > 0 && _target.Version?.Validator is { } validator ? headers.With("If-Range", validator) : headers;
    }

    public ValueTask OnStartAsync(Channel channel)
    {
        if (channel is { Failure: null, Response: { } head })
        {
            switch (head.Status)
            {
                case 200 or 203:
                    // The file has changed, or the server does not do ranges. Either way, this is all of it.
                    _target.Clear();
                    _target.Describe(FileVersion.Of(head, _end = head.ContentLength));
                    Outcome = RangeOutcome.Complete;
                    break;
                case 206:
                    StartPart(channel, head);
                    break;
                case 416:
                    StartUnsatisfiable(channel, head);
                    break;
                default:
                    BusyFor = head.Status is 408 or 429 or 500 or 502 or 503 or 504 ? RetryAfter(head) : null;
                    throw new LoadException(
                        LoadError.UnexpectedResponse, $"The server answered {head.Status} {head.Reason}".TrimEnd() + ".");
            }

            if (Outcome != RangeOutcome.Changed)
            {
                _download.ReportStart(channel.Url, (_unconfirmed ?? _target.Version)?.Total, _target.Length);
            }
        }

        return default;
    }

    public ValueTask OnDataAsync(Channel channel, ReadOnlyMemory<byte> data)
    {
        var bytes = data.Span[..(int)Math.Min(data.Length, _end - _position ?? long.MaxValue)];
        var repeated = bytes[..(int)Math.Min(bytes.Length, _target.Length - _position)];
        if (!IsInHand(repeated))
        {
            GiveUp(channel, RangeOutcome.Changed);
            return default;
        }

        _position += bytes.Length;
        if (_unconfirmed is not null && _position >= _target.Length)
        {
            _target.Describe(_unconfirmed);
            _unconfirmed = null;
        }

        if (bytes.Length > repeated.Length)
        {
            _target.Append(bytes[repeated.Length..]);
            _download.ReportProgress(_target.Length);
        }

        return default;
    }

    public void OnStop(Channel channel)
    {
        if (channel.Failure is null && _unconfirmed is null && _target.Length == _target.Version?.Total)
        {
            Outcome = RangeOutcome.Complete;
        }

        _stopped.SetResult(ReferenceEquals(channel.Failure, Unneeded) ? null : channel.Failure);
    }

    private static TimeSpan RetryAfter(ResponseHead head)
    {
        return CacheControl.ParseSeconds(head.Headers["Retry-After"]) ?? Date("Retry-After") - Date("Date") ?? TimeSpan.Zero;

        DateTimeOffset? Date(string header) => HttpDate.Parse(head.Headers[header], DateTimeOffset.UnixEpoch);
    }

    private void StartPart(Channel channel, ResponseHead head)
    {
        if (ByteRange.Sent(head.Headers["Content-Range"]) is not { } range || range.First > _first)
        {
            throw new LoadException(LoadError.UnexpectedResponse, "The server sent another range than it was asked for.");
        }

        var hasChanged = _target.Length > 0 && (range.Total < _target.Length || (_target.Version is { } known
            ? !known.Agrees(head, range.Total)
            : HttpDate.Parse(head.Headers["Last-Modified"], _target.WrittenAt ?? default) > _target.WrittenAt));
        if (hasChanged)
        {
            GiveUp(channel, RangeOutcome.Changed);
            return;
        }

        (_position, _end) = (range.First, range.Last + 1);
        _unconfirmed = _target is { Version: { } version, Length: > 0 }
            ? version with { Total = range.Total ?? version.Total }
            : FileVersion.Of(head, range.Total);
    }

    private void StartUnsatisfiable(Channel channel, ResponseHead head)
    {
        // Past the end of a file that If-Range has vouched for, or of an empty one, there is nothing left to fetch.
        var total = ByteRange.TotalOf(head.Headers["Content-Range"]);
        var isWhole = _first == _target.Length && (total ?? _target.Version?.Total ?? _first) == _first &&
            _target.Version?.Agrees(head, total) != false;
        if (isWhole)
        {
            _target.Describe((_target.Version ?? FileVersion.Of(head, null)) with { Total = _first });
        }

        GiveUp(channel, isWhole ? RangeOutcome.Complete : RangeOutcome.Changed);
    }

    private void GiveUp(Channel channel, RangeOutcome outcome)
    {
        Outcome = outcome;
        channel.Cancel(Unneeded);
    }

    private bool IsInHand(ReadOnlySpan<byte> bytes)
    {
        var inHand = new byte[bytes.Length];
        _target.Read(_position, inHand);
        return bytes.SequenceEqual(inHand);
    }
}
