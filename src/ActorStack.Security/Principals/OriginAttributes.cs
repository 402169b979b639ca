namespace ActorStack.Security.Principals;

/// <summary>
/// What keeps two users of one stack apart. Loads whose attributes differ share no cookies, cache entries, connections or
/// permissions of their own, and their principals are never equal.
/// </summary>
/// <param name="Job">The name of the crawl job, or empty outside any job.</param>
public sealed record OriginAttributes(string Job)
{
    /// <summary>The attributes of loads that belong to no job.</summary>
    public static OriginAttributes Default { get; } = new("");

    /// <summary>Text to append to a storage key: empty for <see cref="Default"/>, otherwise <c>^job=NAME</c>.</summary>
    public string Suffix => Job.Length == 0 ? "" : "^job=" + Uri.EscapeDataString(Job);
}
