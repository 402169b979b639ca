using System.Collections;
using System.Globalization;
using System.Text;

namespace ActorStack.Archives.Warc;

/// <summary>The named fields of a record's header, or of an <c>application/warc-fields</c> block, in order.</summary>
internal sealed class WarcFields : IEnumerable<KeyValuePair<string, string>>
{
    private readonly List<KeyValuePair<string, string>> _fields = [];

    /// <summary>The first value of that name, whatever its case.</summary>
    public string? this[string name] => _fields.Find(field => field.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public static string NewRecordId() => $"<urn:uuid:{Guid.NewGuid()}>";

    public static string FormatDate(DateTimeOffset date) => date.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <summary>Adds a field, unless the value is null. A line break in the value becomes a space, so no value can add a field.</summary>
    public void Add(string name, string? value)
    {
        if (value is not null)
        {
            _fields.Add(new(name, value.Replace('\r', ' ').Replace('\n', ' ')));
        }
    }

    public byte[] ToBytes(string before = "", string after = "")
    {
        var text = new StringBuilder(before, 1024);
        foreach (var (name, value) in _fields)
        {
            text.Append(name).Append(": ").Append(value).Append("\r\n");
        }

        return Encoding.UTF8.GetBytes(text.Append(after).ToString());
    }

    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => _fields.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
