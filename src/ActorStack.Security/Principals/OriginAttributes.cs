namespace ActorStack.Security.Principals;

/// <summary>
/// What keeps two users of one stack apart. Loads whose attributes differ share no cookies, cache entries, connections or
/// permissions of their own, and their principals are never equal.
/// </summary>
public sealed record OriginAttributes
{
    /// <summary>The attributes of the job with this name.</summary>
    public OriginAttributes(string job) => Job = job;

    /// <summary>The name of the crawl job, or empty outside any job.</summary>
    public string Job { get; }

    /// <summary>The attributes of loads that belong to no job.</summary>
    public static OriginAttributes Default { get; } = new("");

    /// <summary>Text to append to a storage key: empty for <see cref="Default"/>, otherwise <c>^job=NAME</c>.</summary>
    internal string Suffix => Job.Length == 0 ? "" : "^job=" + Uri.EscapeDataString(Job);
}
