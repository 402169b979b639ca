using System.Globalization;
using ActorStack.Core.Text;

namespace ActorStack.Core.Configuration;

/// <summary>Reads the values below one key, and refuses each that is malformed or out of its range.</summary>
internal sealed class SettingsSection(IReadOnlyDictionary<string, Setting> settings, string name)
{
    public SettingsSection Section(string key) => new(settings, $"{name}.{key}");

    public string Text(string key) => Find(key).Values[0];

    /// <summary>The text, or null where it is empty.</summary>
    public string? OptionalText(string key) => Text(key) is { Length: > 0 } text ? text : null;

    public IReadOnlyList<string> List(string key) => Find(key).Values;

    /// <summary>Each item as <paramref name="parse"/> reads it. Null from it means that the item is not <paramref name="expected"/>.</summary>
    public T[] List<T>(string key, string expected, Func<string, T?> parse)
        where T : class => [.. List(key).Select(item => parse(item) ?? throw Invalid(key, expected, item))];

    public bool Switch(string key) => Text(key).ToLowerInvariant() switch
    {
        "on" or "true" or "yes" or "1" => true,
        "off" or "false" or "no" or "0" => false,
        _ => throw Invalid(key, "on or off"),
    };

    public int Integer(string key, int least, int most) =>
        int.TryParse(Text(key), CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Invalid(key, $"a whole number from {least} to {most}");

    /// <summary>A whole number, or null for the word <c>unlimited</c>.</summary>
    public int? Limit(string key, int least, int most) => Text(key) == "unlimited" ? null : Integer(key, least, most);

    public double Number(string key, double least, double most) =>
        double.TryParse(Text(key), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Invalid(key, $"a number from {least} to {most}");

    /// <summary>A time such as <c>250 ms</c> or <c>2 m</c>. A bare number is seconds.</summary>
    public TimeSpan Duration(string key, TimeSpan least, TimeSpan most) =>
        Quantity.ParseSeconds(Text(key)) is { } seconds && seconds >= least.TotalSeconds && seconds <= most.TotalSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw Invalid(key, $"a time from {least.TotalSeconds} s to {most.TotalSeconds} s");

    /// <summary>A size such as <c>64 KiB</c> or <c>1 GB</c>. A bare number is bytes.</summary>
    public long Size(string key, long least, long most) =>
        Quantity.ParseBytes(Text(key)) is { } bytes && bytes >= least && bytes <= most
            ? (long)bytes
            : throw Invalid(key, $"a size from {Quantity.FormatBytes(least)} to {Quantity.FormatBytes(most)}");

    /// <summary>A member of <typeparamref name="T"/>, spelt in lower case with hyphens.</summary>
    public T Choice<T>(string key)
        where T : struct, Enum =>
        Codes.Parse<T>(Text(key).ToLowerInvariant()) ?? throw Invalid(key, "one of " + string.Join(", ", Enum.GetValues<T>().Select(Codes.Of)));

    public SettingsException Invalid(string key, string expected, string? value = null) =>
        new($"actorstack.{name}.{key} (from {Find(key).Source}) must be {expected}, not \"{value ?? string.Join(", ", List(key))}\".");

    private Setting Find(string key) => settings[$"{name}.{key}"];
}
