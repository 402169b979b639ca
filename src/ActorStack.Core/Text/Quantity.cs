using System.Globalization;

namespace ActorStack.Core.Text;

/// <summary>Sizes and times as people write them.</summary>
internal static class Quantity
{
    private static readonly string[] SizeUnits = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

    public static double? ParseSeconds(string text) => Parse(text, unit => unit switch
    {
        "ms" or "millis" or "millisecond" or "milliseconds" => 0.001,
        "" or "s" or "sec" or "second" or "seconds" => 1,
        "m" or "min" or "minute" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86400,
        _ => null,
    });

    public static double? ParseBytes(string text) => Parse(text, unit => unit switch
    {
        "" or "b" or "byte" or "bytes" => 1,
        "kb" => 1e3,
        "mb" => 1e6,
        "gb" => 1e9,
        "tb" => 1e12,
        "k" or "kib" => 1L << 10,
        "m" or "mib" => 1L << 20,
        "g" or "gib" => 1L << 30,
        "t" or "tib" => 1L << 40,
        _ => null,
    });

    public static string FormatBytes(double bytes)
    {
        var unit = 0;
        for (; bytes >= 1024 && unit < SizeUnits.Length - 1; unit++)
        {
            bytes /= 1024;
        }

        return string.Create(CultureInfo.InvariantCulture, $"{bytes:0.#} {SizeUnits[unit]}");
    }

    /// <summary>A number with its noun: "1 page", "2,000 pages", "3 entries".</summary>
    public static string FormatCount(long count, string noun)
    {
        var plural = noun.EndsWith('y') ? noun[..^1] + "ies" : noun + "s";
        return string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural)}");
    }

    public static string FormatTime(TimeSpan time) => time switch
    {
        { TotalSeconds: < 60 } => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.#} s"),
        { TotalHours: < 1 } => $"{time.Minutes} min {time.Seconds} s",
        _ => $"{(long)time.TotalHours} h {time.Minutes} min",
    };

    private static double? Parse(string text, Func<string, double?> scaleOf)
    {
        text = text.Trim();
        var unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return double.TryParse(text.AsSpan(0, unitStart), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number * scaleOf(text[unitStart..].Trim().ToLowerInvariant())
            : null;
    }
}
