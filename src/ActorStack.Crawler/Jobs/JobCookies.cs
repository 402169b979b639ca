using ActorStack.Crawler.Store;

namespace ActorStack.Crawler.Jobs;

internal sealed class JobCookies
{
    public List<CookieChange> TakeChanges() => [];

    public void Apply(List<CookieChange> changes) { }
}
