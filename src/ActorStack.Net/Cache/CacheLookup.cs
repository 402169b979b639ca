using ActorStack.Core.Ownership;
using ActorStack.Net.Http;

namespace ActorStack.Net.Cache;

/// <summary>An entry that a load has opened.</summary>
/// <param name="Key">Where a response to this request is filed.</param>
/// <param name="Descriptor">Null if the entry could not be had.</param>
/// <param name="Stored">The response in it, if there is one that matches the request.</param>
/// <param name="IsBusy">Whether another load kept the entry for too long, so that this one must leave it alone.</param>
internal sealed record CacheLookup(string Key, CacheDescriptor? Descriptor, StoredResponse? Stored, bool IsBusy = false)
{
    /// <summary>
    /// Opens the entry of a URL, or, if that varies and was made for other request headers, the entry of this request's variant.
    /// </summary>
    public static async Task<CacheLookup> OpenAsync(
        NetworkStack stack, string key, OutgoingRequest request, CacheAccess access, StoragePolicy policy, CancellationToken cancellation)
    {
        var first = await OpenOneAsync(key);
        if (first.Stored is not { } other || Matches(other))
        {
            return first;
        }

        first.Descriptor!.Dispose();
        var variant = await OpenOneAsync($"{key} {other.Id:N} {StoredResponse.SelectorOf(other.Head, request)}");
        return variant.Stored is null || Matches(variant.Stored) ? variant : variant with { Stored = null };

        bool Matches(StoredResponse stored) => stored.Selector == StoredResponse.SelectorOf(stored.Head, request);

        async Task<CacheLookup> OpenOneAsync(string entry)
        {
            var service = stack.Cache.Service;
            var opening = await service.OpenAsync(entry, access, policy, blocking: false, cancellation);
            if (opening.MustWait)
            {
                // The writer may be suspended, or be reading a body without end.
                using var patience = new CancellationTokenSource(service.Settings.WaitTimeout, stack.Time);
                using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, cancellation);
                request.Hop.Explain?.Invoke("cache", "waiting for another load of this URL");
                try
                {
                    opening = await service.OpenAsync(entry, access, policy, blocking: true, either.Token);
                }
                catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
                {
                    return new CacheLookup(entry, null, null, IsBusy: true);
                }
            }

            Owners.Own(request.Hop.Channel, opening.Descriptor, "cache entry");
            return new CacheLookup(
                entry, opening.Descriptor, opening.Descriptor?.Metadata is { } metadata ? StoredResponse.Read(metadata) : null);
        }
    }
}
