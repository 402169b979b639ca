using ActorStack.Security.Csp;
using ActorStack.Web.Urls;

namespace ActorStack.Pages;

/// <summary>What went wrong with a page, each thing once. Any thread may add to it.</summary>
internal sealed class PageReport
{
    private const int MaxEntries = 100, MaxUrlLength = 200;

    private readonly Lock _lock = new();
    private readonly List<string> _notes = [], _failedLoads = [];
    private readonly List<CspViolation> _violations = [];

    public IReadOnlyList<string> Notes => Copy(_notes);

    public IReadOnlyList<string> FailedLoads => Copy(_failedLoads);

    public IReadOnlyList<CspViolation> Violations => Copy(_violations);

    public static string Brief(WebUrl url) =>
        url.WithoutCredentials().Href is var href && href.Length > MaxUrlLength ? href[..MaxUrlLength] + "..." : href;

    public void Note(string? note) => Add(_notes, note);

    public void FailedLoad(WebUrl url, string reason) => Add(_failedLoads, $"{Brief(url)}: {reason}");

    public void Add(CspViolation violation) => Add(_violations, violation);

    private void Add<T>(List<T> list, T? entry)
    {
        lock (_lock)
        {
            if (entry is not null && list.Count < MaxEntries && !list.Contains(entry))
            {
                list.Add(entry);
            }
        }
    }

    private T[] Copy<T>(List<T> list)
    {
        lock (_lock)
        {
            return [.. list];
        }
    }
}
