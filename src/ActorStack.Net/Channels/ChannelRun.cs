using ActorStack.Net.Bodies;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Channels;

/// <summary>
/// The work of one channel, up to but not including its stop:
/// follow the hops to a response, decode and sniff its body, start the listener, and feed it.
/// </summary>
internal sealed class ChannelRun(NetworkStack stack, Channel channel, CancellationToken abort)
{
    private bool _started;

    /// <summary>Never throws: whatever goes wrong becomes the channel's failure.</summary>
    public async Task ExecuteAsync()
    {
        var opened = stack.Time.GetTimestamp();
        try
        {
            await DeliverAsync(await new HopFollower(stack, channel, abort).FollowAsync());
        }
        catch (Exception e)
        {
            channel.Fail(LoadFailure.From(e));
        }

        channel.Timings.Total = stack.Time.GetElapsedTime(opened);
        try
        {
            await StartAsync();
        }
        catch (Exception e)
        {
            channel.Fail(LoadFailure.From(e));
        }
    }

    private async ValueTask DeliverAsync(FinalResponse final)
    {
        var (response, body) = (final.Response, final.Response.Body);
        try
        {
            var head = response.Head;
            var codings = head.ContentCodings;
            channel.IsDecoded = codings.Count > 0 && (channel.Request.ShouldDecode?.Invoke(head) ?? true);
            body = channel.Callbacks.OnProgress is null ? body : new ProgressReader(body, channel, head.ContentLength);
            body = channel.IsDecoded ? ContentDecoding.Decode(body, codings, channel.Limits.MaxDecodedBytes) : body;
            channel.ContentLength = channel.IsDecoded ? null : head.ContentLength;
            (channel.Response, channel.Connection, channel.IsFromCache) = (head, response.Connection, response.IsFromCache);
            channel.Exchange = channel.Request.Record ? response.Exchange : null;
            if (channel.Flags.HasFlag(LoadFlags.Replace) && head.ContentType is { Essence: "multipart/x-mixed-replace" } type &&
                type.Parameters.GetValueOrDefault("boundary") is [_, ..] boundary)
            {
                await PumpPartsAsync(new MultipartReader(new PeekingReader(body), boundary));
            }
            else
            {
                body = await SniffAsync(body, isReadable: channel.IsDecoded || codings.Count == 0);
                await PumpAsync(body);
            }

            channel.Truncation = channel.IsCancelled ? Truncation.Unspecified : Truncation.None;
            if (final.Failure is { } failure)
            {
                channel.Fail(failure);
            }
        }
        catch (Exception e)
        {
            channel.Fail(LoadFailure.From(e));
            channel.Truncation = channel.Failure!.Truncation;
        }
        finally
        {
            await response.FinishAsync(body, channel, abort);
        }
    }

    private async ValueTask<BodyReader> SniffAsync(BodyReader body, bool isReadable)
    {
        var head = channel.Response!;
        var supplied = ContentTypeHint.Apply(head.ContentType, channel.ContentType);
        var wanted = isReadable ? ContentTypeHint.BytesToSniff(supplied) : 0;
        if (wanted == 0)
        {
            channel.ContentType = supplied;
            return body;
        }

        var peeking = new PeekingReader(body);
        var start = await peeking.PeekAsync(wanted, abort);
        var noSniff = MimeSniffer.IsNoSniff(head.Headers.GetAll("X-Content-Type-Options"));
        channel.ContentType = MimeSniffer.Sniff(supplied, start.Span, noSniff, head.Headers["Content-Type"]);
        return peeking;
    }

    private async ValueTask StartAsync()
    {
        if (_started)
        {
            return;
        }

        try
        {
            await channel.Gate.PassAsync(stack.Supervisor.Closing);
        }
        catch (OperationCanceledException)
        {
            // The stack is shutting down, which even a suspended channel has to tell its listener.
        }

        (_started, channel.IsStarting) = (true, true);
        try
        {
            for (IStreamListener? told = null; told != channel.Listener;)
            {
                told = channel.Listener!;
                await channel.Watchdog.ExcuseAsync(told.OnStartAsync(channel));
            }
        }
        finally
        {
            channel.IsStarting = false;
        }
    }

    private async ValueTask PumpPartsAsync(MultipartReader parts)
    {
        (channel.IsDecoded, channel.ContentLength) = (true, null);
        while (await MayGoOnAsync() && await parts.NextPartAsync(abort) is { } headers && await MayGoOnAsync())
        {
            if (_started)
            {
                _started = false;
                channel.Listener!.OnStop(channel);
            }

            channel.ContentType = MimeType.Extract(headers.GetAll("Content-Type"));
            await PumpAsync(parts);
        }
    }

    private async ValueTask PumpAsync(BodyReader body)
    {
        await StartAsync();
        while (await MayGoOnAsync() && await body.ReadAsync(abort) is { IsEmpty: false } data && await MayGoOnAsync())
        {
            await channel.Watchdog.ExcuseAsync(channel.Listener!.OnDataAsync(channel, data));
        }
    }

    private async ValueTask<bool> MayGoOnAsync()
    {
        await channel.Gate.PassAsync(abort);
        return !channel.IsCancelled;
    }
}
