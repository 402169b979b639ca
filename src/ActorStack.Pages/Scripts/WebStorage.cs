namespace ActorStack.Pages.Scripts;

/// <summary>The local and session storage of all the origins in one page.</summary>
internal sealed class WebStorage
{
    private const int MaxCharsPerArea = 5 << 20;

    private readonly Dictionary<(string Origin, StorageArea Area), OrderedDictionary<string, string>> _areas = [];

    public WebStorage(IEnumerable<StorageItem> items)
    {
        foreach (var item in items)
        {
            Of(item.Origin, item.Area)[item.Key] = item.Value;
        }
    }

    public IEnumerable<StorageItem> Items =>
        _areas.SelectMany(area => area.Value.Select(item => new StorageItem(area.Key.Origin, area.Key.Area, item.Key, item.Value)));

    /// <summary>False, with nothing changed, if the area would be over its quota.</summary>
    public static bool TrySet(OrderedDictionary<string, string> area, string key, string value)
    {
        var used = area.Where(item => item.Key != key).Sum(item => item.Key.Length + item.Value.Length);
        if (used + key.Length + value.Length > MaxCharsPerArea)
        {
            return false;
        }

        area[key] = value;
        return true;
    }

    public OrderedDictionary<string, string> Of(string origin, StorageArea area) =>
        _areas.TryGetValue((origin, area), out var items) ? items : _areas[(origin, area)] = [];
}
