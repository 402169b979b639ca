namespace ActorStack.Crawler.Frontier;

/// <summary>The crawler's own reason codes. They are stored and exported, so they never change. The network stack adds its own.</summary>
internal static class Reasons
{
    public const string Scheme = "scheme";
    public const string OnlyHost = "only-host";
    public const string Scope = "scope";
    public const string Include = "include";
    public const string Exclude = "exclude";
    public const string Depth = "depth";
    public const string MaxPages = "max-pages";
    public const string Trap = "trap";
    public const string NoFollow = "robots-nofollow";
    public const string NoArchive = "robots-noarchive";
    public const string Robots = "robots";
    public const string RobotsUnreachable = "robots-unreachable";
    public const string Upgraded = "upgraded";
    public const string RedirectLoop = "redirect-loop";
    public const string TooManyRedirects = "too-many-redirects";
    public const string LogOut = "log-out";
    public const string HostDown = "host-down";
    public const string RetryAfter = "retry-after";
    public const string PageHandler = "page-handler";
    public const string InternalError = "internal-error";
}
