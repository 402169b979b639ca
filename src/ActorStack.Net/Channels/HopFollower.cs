using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Channels;

/// <summary>The response that a channel delivers, and the failure that it ends with if that is a redirect that leads nowhere.</summary>
internal readonly record struct FinalResponse(ProtocolResponse Response, LoadFailure? Failure = null);

/// <summary>
/// Takes a channel from hop to hop until it has a response to deliver. Each hop: the security checks, HSTS, the port ban, the protocol
/// handler, the check of the response; then, for a redirect, the sinks.
/// </summary>
internal sealed class HopFollower(NetworkStack stack, Channel channel, CancellationToken abort)
{
    private int _redirects;

    private LoadHop Hop => channel.Hop;

    public async ValueTask<FinalResponse> FollowAsync()
    {
        while (true)
        {
            channel.Watchdog.Prepare();
            await channel.Gate.PassAsync(abort);
            if (channel.Failure is { } failure)
            {
                throw new LoadException(failure);
            }

            Hop.Explain?.Invoke("request", $"{Hop.Method} {channel.Name}");
            if (await CheckAsync() is { } upgrade)
            {
                await FollowInternalAsync(upgrade);
            }
            else if (await LoadAsync() is { } final)
            {
                return final;
            }
        }
    }

    private static void ThrowIfRefused(Refusal? refusal)
    {
        if (refusal is not null)
        {
            throw new LoadException(LoadFailure.From(refusal));
        }
    }

    /// <summary>Throws if the hop is refused, and returns the internal redirect that it must take first, if any.</summary>
    private async ValueTask<Redirect?> CheckAsync()
    {
        var decision = await stack.Security.CheckLoadAsync(Hop.Url, Hop.Info, abort);
        Hop.Info = decision.LoadInfo;
        if (Hop.Explain is { } explain)
        {
            foreach (var note in decision.Notes)
            {
                explain("security", note);
            }
        }

        ThrowIfRefused(decision.Refusal);
        if (decision.UpgradedUrl is { } upgraded)
        {
            return new Redirect(channel, Hop.Url, upgraded, RedirectFlags.Temporary | RedirectFlags.Internal, null);
        }

        if (stack.StrictTransport.Upgrade(Hop.Url, Hop.Info.OriginAttributes) is { } strict)
        {
            Hop.Explain?.Invoke("security", $"{Hop.Url.Host} has asked for HTTPS only (HSTS)");
            return new Redirect(channel, Hop.Url, strict, RedirectFlags.Permanent | RedirectFlags.Internal, null);
        }

        if (Hop.Info.RedirectChainIncludingInternal.Count > 0)
        {
            Hop.Explain?.Invoke("redirect", "verified by the security checks");
        }

        return null;
    }

    private async ValueTask FollowInternalAsync(Redirect redirect)
    {
        if (!await VerifyAsync(redirect))
        {
            throw new LoadException(LoadError.RedirectVetoed, $"The move to {redirect.To.WithoutCredentials()} was vetoed.");
        }

        channel.Hop = Hop.After(redirect);
    }

    /// <summary>Returns the response to deliver, or null after moving the channel to its next hop.</summary>
    private async ValueTask<FinalResponse?> LoadAsync()
    {
        var response = await (await ChooseHandlerAsync()).LoadAsync(Hop, abort);
        try
        {
            var head = response.Head;
            channel.Watchdog.ReadBody();
            Hop.Explain?.Invoke("response", $"{head.Status} {head.Reason}".TrimEnd());
            ThrowIfRefused(await stack.Security.CheckResponseAsync(Hop.Url, Hop.Info, head.Status, head.Headers.Get, abort));
            if (!head.IsRedirect)
            {
                return new FinalResponse(response);
            }

            if (RedirectTarget.Resolve(head, Hop.Url, out var problem) is not { } target)
            {
                return new FinalResponse(response, new LoadFailure(LoadError.InvalidRedirect, problem));
            }

            var redirect = new Redirect(
                channel, Hop.Url, target, head.Status is 301 or 308 ? RedirectFlags.Permanent : RedirectFlags.Temporary, head);
            if (!await VerifyAsync(redirect))
            {
                return new FinalResponse(response);
            }

            if (WhyNotFollow(target) is { } failure)
            {
                return new FinalResponse(response, failure);
            }

            channel.Hop = Hop.After(redirect);
        }
        catch (Exception e)
        {
            channel.Fail(LoadFailure.From(e));
        }

        await response.DiscardAsync(channel, stack.Time, abort);
        return null;
    }

    // A protocol that an HTTP proxy can speak for us, such as FTP, is left to the proxy if there is one.
    private async ValueTask<IProtocolHandler> ChooseHandlerAsync()
    {
        var handler = stack.Protocols.HandlerFor(Hop.Url);
        return !Hop.Url.IsHttp && handler.Flags.HasFlag(ProtocolFlags.AllowsProxy | ProtocolFlags.AllowsHttpProxy) &&
            await stack.Proxies.ResolveAsync(Hop.Url, abort) is [{ IsHttp: true }, ..]
            ? new HttpProtocolHandler(stack, Hop.Url.Scheme)
            : handler;
    }

    private LoadFailure? WhyNotFollow(WebUrl target)
    {
        if (!target.IsHttp)
        {
            return LoadFailure.From(
                new Refusal(Rules.RedirectScheme, $"A redirect may lead only to http or https, not to {target.Scheme}:."));
        }

        return ++_redirects > channel.Limits.MaxRedirects
            ? new LoadFailure(LoadError.TooManyRedirects, $"There were more than {channel.Limits.MaxRedirects} redirects.")
            : null;
    }

    private async ValueTask<bool> VerifyAsync(Redirect redirect)
    {
        Hop.Explain?.Invoke("redirect", $"to {redirect.To.WithoutCredentials()} ({redirect.Flags.ToString().ToLowerInvariant()})");
        foreach (var sink in channel.Callbacks.RedirectSinks ?? [])
        {
            await channel.Gate.PassAsync(abort);
            var veto = channel.IsCancelled ? "the cancel" : await channel.Watchdog.ExcuseAsync(AskAsync(sink, redirect));
            Hop.Explain?.Invoke("redirect", veto is null ? $"verified by {sink.Name}" : $"vetoed by {veto}");
            if (veto is not null)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Returns null if the sink agrees, and otherwise who vetoed and how.</summary>
    private async ValueTask<string?> AskAsync(IRedirectSink sink, Redirect redirect)
    {
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(abort);
        try
        {
            var answer = sink.VerifyAsync(redirect, asking.Token);
            var follow = answer.IsCompleted
                ? await answer
                : await answer.AsTask().WaitAsync(stack.Options.VerifyTimeout, stack.Time, abort);
            return follow ? null : sink.Name;
        }
        catch (TimeoutException)
        {
            await asking.CancelAsync();
            return $"{sink.Name}, which did not answer in time";
        }
        catch (Exception e) when (!abort.IsCancellationRequested)
        {
            return $"{sink.Name}, which threw: {e.Message}";
        }
    }
}
