using ActorStack.Crawler.Store;
using ActorStack.Net.Cookies;
using ActorStack.Security.Principals;

namespace ActorStack.Crawler.Jobs;

/// <summary>Carries a job's cookies between this node's jar and the store, a site at a time.</summary>
internal sealed class JobCookies(CookieJar jar, OriginAttributes attributes) : IDisposable
{
    private readonly SemaphoreSlim _gate = new(1);
    private readonly Dictionary<string, string> _unsaved = [];
    private long _version;

    /// <summary>Gives the job the cookies that the operator supplied to the whole stack.</summary>
    public Task AdoptSuppliedAsync() =>
        attributes == OriginAttributes.Default ? Task.CompletedTask : jar.AddAsync(jar.GetAll().Where(cookie => cookie.SuppliedHash is not null), attributes);

    /// <summary>The sites whose cookies were changed here since the last call.</summary>
    public async Task<List<SavedSite>> TakeChangesAsync()
    {
        await _gate.WaitAsync();
        try
        {
            CollectChanges();
            List<SavedSite> changes = [.. _unsaved.Select(site => new SavedSite(site.Key, site.Value))];
            _unsaved.Clear();
            return changes;
        }
        finally
        {
            _gate.Release();
        }
    }

    /// <summary>Takes in what an earlier run or another node saved.</summary>
    public async Task RestoreAsync(List<SavedSite> sites)
    {
        if (sites.Count == 0)
        {
            return;
        }

        await _gate.WaitAsync();
        try
        {
            await jar.RestoreAsync(sites.Select(site => site.Cookies), attributes);

            // They are not saved back: by then their writer may have newer ones, which these would replace.
            CollectChanges();
            sites.ForEach(site => _unsaved.Remove(site.Site));
        }
        finally
        {
            _gate.Release();
        }
    }

    public void Dispose() => _gate.Dispose();

    private void CollectChanges()
    {
        (_version, var sites) = jar.GetChanges(_version, attributes);
        foreach (var (site, cookies) in sites)
        {
            _unsaved[site] = cookies;
        }
    }
}
