using System.Globalization;

namespace ActorStack.Pages.Dom;

/// <summary>Properties that mirror an attribute.</summary>
internal static class Reflection
{
    /// <summary>
    /// Each is written <c>property</c> or <c>property=attribute</c>, and then has a mark for its kind: ! a boolean, @ a URL, ? text or
    /// null, #N a number that is N by default, :word a keyword that is "word" by default, and none for text.
    /// </summary>
    public static WebInterface Reflect(this WebInterface target, string properties)
    {
        foreach (var property in properties.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var end = property.AsSpan().IndexOfAny("!@?#:");
            var (names, mark, fallback) =
                end < 0 ? (property.Split('='), ' ', "") : (property[..end].Split('='), property[end], property[(end + 1)..]);
            var attribute = names[^1].ToLowerInvariant();
            target.Property(
                names[0],
                call => Read(call, call.Element.GetAttribute(attribute), mark, fallback),
                call => Tree.SetAttribute(
                    call.Window, call.Element, attribute,
                    mark switch { '!' => call.Flag(0) ? "" : null, '?' => call.OptionalText(0), _ => call.Text(0) }));
        }

        return target;
    }

    private static object? Read(Call call, string? value, char mark, string fallback) => mark switch
    {
        '!' => value is not null,
        '@' => call.Home.Resolve(value)?.Href ?? value ?? "",
        '?' => value,
        '#' => int.TryParse(value, CultureInfo.InvariantCulture, out var number)
            ? number
            : int.Parse(fallback, CultureInfo.InvariantCulture),
        ':' => string.IsNullOrEmpty(value) ? fallback : value.ToLowerInvariant(),
        _ => value ?? "",
    };
}
