using System.Collections.Concurrent;
using ActorStack.Crawler.Store;
using ActorStack.Net.Cookies;
using ActorStack.Security.Principals;

namespace ActorStack.Cluster.Nodes;

/// <summary>Puts the cookies that a job was given into its jar on this node. A jar goes by the job's name, and outlasts its runs.</summary>
internal sealed class SuppliedCookies(CookieJar jar)
{
    private readonly ConcurrentDictionary<string, (long Job, StoredCookie[] Cookies)> _supplied = [];

    public async Task SupplyAsync(JobRecord job, StoredCookie[] cookies)
    {
        var attributes = new OriginAttributes(job.Name);
        var earlier = _supplied.GetValueOrDefault(job.Name, (job.Id, []));
        if (earlier.Job != job.Id)
        {
            // They are those of a deleted job that had this name.
            await jar.AddAsync(jar.GetAll(attributes).Select(cookie => cookie with { Expires = DateTimeOffset.UnixEpoch }), attributes);
            earlier.Cookies = [];
        }

        // Each goes in once, since a site may have renewed it by the time that a paused job is taken up again.
        await jar.AddAsync(cookies.Except(earlier.Cookies), attributes);
        _supplied[job.Name] = (job.Id, cookies);
    }
}
