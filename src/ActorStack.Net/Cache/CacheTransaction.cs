using System.Globalization;
using ActorStack.Core.Ownership;
using ActorStack.Core.Text;
using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Protocols;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Cache;

/// <summary>One request's way through the cache: look it up; use, validate or fetch; then store, or invalidate.</summary>
internal sealed class CacheTransaction(
    NetworkStack stack, HttpCache cache, OutgoingRequest request, Forward forward, CancellationToken cancellation)
{
    private readonly LoadHop _hop = request.Hop;
    private readonly CacheControl _control = new(request["Cache-Control"] ?? (request["Pragma"] == "no-cache" ? "no-cache" : null));
    private CacheLookup _entry = new(cache.KeyOf(request.Hop.Url, request), null, null);
    private DateTimeOffset _requestedAt;

    private DateTimeOffset Now => stack.Time.GetUtcNow();

    private StoragePolicy Policy =>
        _hop.Has(LoadFlags.InhibitPersistentCaching) ? StoragePolicy.InMemory : _hop.Channel.Request.CachePolicy;

    private bool MayStore =>
        !_hop.Has(LoadFlags.InhibitCaching) && !_control.Has("no-store") && cache.Service.Supports(Policy) && !_entry.IsBusy;

    private bool MustStayOffline => _hop.Has(LoadFlags.OnlyFromCache) || _control.Has("only-if-cached");

    public static LoadException NotCached() =>
        new(LoadError.NotCached, "The cache has no usable response, and the network was not to be used.");

    public async ValueTask<ProtocolResponse> RunAsync()
    {
        try
        {
            return _hop.Method == "GET" ? await GetAsync() : await PassAsync();
        }
        finally
        {
            _entry.Descriptor?.Dispose();
        }
    }

    private async Task<ProtocolResponse> GetAsync()
    {
        if (_hop.Has(LoadFlags.BypassCache))
        {
            Explain("bypassed");
            request.AddIfAbsent("Cache-Control", "no-cache");
            request.AddIfAbsent("Pragma", "no-cache");
            return await KeepAsync(await SendAsync());
        }

        if ((MayStore && !MustStayOffline) || cache.Service.MayHaveEntries)
        {
            _entry = await CacheLookup.OpenAsync(
                stack, _entry.Key, request, MayStore ? CacheAccess.ReadWrite : CacheAccess.Read, Policy, cancellation);
        }

        if (_entry.Stored is not { } stored)
        {
            Explain("miss");
            return await KeepAsync(await SendAsync());
        }

        // A redirect that comes back to its own URL has set a cookie on the way, and the server will now answer otherwise.
        var hasComeBack = stored.Head.IsRedirect && _hop.Info.RedirectChain.Any(url => url.WithoutFragment() == _hop.Url.WithoutFragment());
        var use = hasComeBack ? CacheUse.Validate : CacheRules.Decide(stored, _hop.Channel.Flags, _control, cache.Session, Now);
        Explain($"{Codes.Of(use)}: {Quantity.FormatTime(stored.AgeAt(Now))} old, good for {Quantity.FormatTime(stored.Lifetime)}");
        if (use == CacheUse.StaleWhileRevalidating && MayStore && !MustStayOffline)
        {
            cache.Revalidate(_entry.Key, _hop);
        }

        return use == CacheUse.Validate ? await ValidateAsync(stored) : Serve(stored, isChanged: false);
    }

    private async Task<ProtocolResponse> ValidateAsync(StoredResponse stored)
    {
        request.AddIfAbsent("If-None-Match", stored.Head.Headers["ETag"] ?? "");
        request.AddIfAbsent("If-Modified-Since", stored.Head.Headers["Last-Modified"] ?? "");
        ProtocolResponse response;
        try
        {
            response = await SendAsync();
        }
        catch (LoadException e) when (e.Failure.Error != LoadError.Refused && CacheRules.MayCoverError(stored, Now))
        {
            Explain("using the stale response, as its server allows when it fails");
            return Serve(stored, isChanged: false);
        }

        var isConfirmed = response.Head.Status == 304;
        if (!isConfirmed && !(response.Head.Status is 500 or 502 or 503 or 504 && CacheRules.MayCoverError(stored, Now)))
        {
            return await KeepAsync(response);
        }

        await response.DiscardAsync(_hop.Channel, stack.Time, cancellation);
        Explain(isConfirmed ? "confirmed by a 304" : "using the stale response, as its server allows when it fails");
        return Serve(
            isConfirmed ? stored.Freshen(response.Head, request, _requestedAt, Now, cache.Session) : stored, isConfirmed, response);
    }

    // https://www.rfc-editor.org/rfc/rfc9111#section-4.4
    private async Task<ProtocolResponse> PassAsync()
    {
        var response = await SendAsync();
        var head = response.Head;
        if (_hop.Method is "HEAD" or "OPTIONS" or "TRACE" || head.Status >= 400)
        {
            return response;
        }

        var (location, contentLocation) = (Named("Location"), Named("Content-Location"));
        foreach (var url in new[] { _hop.Url, location, contentLocation }.Where(url => url?.Origin == _hop.Url.Origin))
        {
            cache.Service.Doom(cache.KeyOf(url!, request));
        }

        // The answer to a POST can say that it is what a GET would now bring.
        return _hop.Method == "POST" && contentLocation == _hop.Url.WithoutFragment()
            ? await KeepAsync(response, onlyIfExplicit: true)
            : response;

        WebUrl? Named(string header) => head.Headers[header] is { } value ? RedirectTarget.ResolveHeader(value, _hop.Url) : null;
    }

    private ValueTask<ProtocolResponse> SendAsync()
    {
        _requestedAt = Now;
        request.AddIfAbsent("Cache-Control", _hop.Has(LoadFlags.ValidateAlways) ? "max-age=0" : "");
        return MustStayOffline ? throw NotCached() : forward(request, cancellation);
    }

    private ProtocolResponse Serve(StoredResponse stored, bool isChanged, ProtocolResponse? validation = null)
    {
        var descriptor = _entry.Descriptor!;
        var (head, body) = (stored.HeadAt(Now), descriptor.TakeBody());
        if (isChanged && stored.Control.Has("no-store") && !stored.Control.Has("must-understand"))
        {
            descriptor.Doom();
        }
        else if (descriptor.MayWrite)
        {
            descriptor.MarkValid(isChanged ? stored.ToBytes() : null);
        }

        var range = head is { Status: 200, ContentCodings: [] } && request["Range"] is { } wanted
            ? ByteRange.Requested(wanted, body.Length)
            : null;
        if (range is not null)
        {
            body.Position = range.First;
            head = new ResponseHead(206, head.Headers.With("Content-Range", $"bytes {range.First}-{range.Last}/{range.Total}")
                .With("Content-Length", range.Length.ToString(CultureInfo.InvariantCulture)), "Partial Content");
        }

        var reader = new LimitedReader(new StreamBodyReader(body, range?.Length ?? long.MaxValue), _hop.Limits.MaxBodyBytes, "body");
        return new ProtocolResponse(head, reader) { IsFromCache = true, Connection = validation?.Connection };
    }

    private async Task<ProtocolResponse> KeepAsync(ProtocolResponse response, bool onlyIfExplicit = false)
    {
        var stored = MayStore && !(response.Head.ContentLength > cache.Service.Settings.MaxEntryBytes)
            ? StoredResponse.From(request, response.Head, _requestedAt, Now, cache.Session)
            : null;
        if (stored is null || (onlyIfExplicit && !stored.HasExplicitLifetime))
        {
            // The old response has been superseded, unless this one is an error or only a part.
            if (_entry is { Stored: not null, Descriptor.MayWrite: true } && response.Head.Status is < 500 and not 206)
            {
                _entry.Descriptor.Doom();
            }

            Explain("not stored");
            return response;
        }

        try
        {
            var writer = _entry.Descriptor is { MayWrite: true } held
                ? held
                : (await cache.Service.OpenAsync(_entry.Key, CacheAccess.Write, Policy, cancellation: cancellation)).Descriptor!;
            _entry = writer == _entry.Descriptor ? _entry with { Descriptor = null } : _entry;
            Owners.Own(_hop.Channel, writer, "cache entry");
            Explain($"storing, good for {Quantity.FormatTime(stored.Lifetime)}");
            return new ProtocolResponse(response.Head, new CacheWriter(response.Body, writer, stored, cache.Service.Settings.MaxEntryBytes))
            {
                Connection = response.Connection,
            };
        }
        catch (Exception e)
        {
            await response.Body.CloseAsync(_hop.Channel.Failure ?? LoadFailure.From(e));
            throw;
        }
    }

    private void Explain(string decision) => _hop.Explain?.Invoke("cache", decision);
}
