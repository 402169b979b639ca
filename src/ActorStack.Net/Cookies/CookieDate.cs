using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorStack.Net.Cookies;

/// <summary>Reads the many spellings of a cookie's <c>Expires</c>.</summary>
internal static partial class CookieDate
{
    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    // https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-dates
    public static DateTimeOffset? Parse(string text)
    {
        Match? time = null;
        int? day = null, month = null, year = null;
        foreach (var token in Delimiters().Split(text))
        {
            var digits = token.TakeWhile(char.IsAsciiDigit).Count();
            if (time is null && Time().Match(token) is { Success: true } clock)
            {
                time = clock;
            }
            else if (day is null && digits is 1 or 2)
            {
                day = Number(token[..digits]);
            }
            else if (month is null &&
                Array.FindIndex(Months, name => token.StartsWith(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index)
            {
                month = index + 1;
            }
            else if (year is null && digits is >= 2 and <= 4)
            {
                year = Number(token[..digits]) switch
                {
                    < 70 and var recent => recent + 2000,
                    < 100 and var old => old + 1900,
                    var full => full,
                };
            }
        }

        if (time is null || (day, month, year) is not ( >= 1, not null, >= 1601) || day > DateTime.DaysInMonth(year.Value, month.Value))
        {
            return null;
        }

        var (hour, minute, second) = (Number(time.Groups[1].Value), Number(time.Groups[2].Value), Number(time.Groups[3].Value));
        return hour < 24 && minute < 60 && second < 60
            ? new DateTimeOffset(year.Value, month.Value, day.Value, hour, minute, second, TimeSpan.Zero)
            : null;
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\t\x20-\x2f\x3b-\x40\x5b-\x60\x7b-\x7e]+")]
    private static partial Regex Delimiters();

    [GeneratedRegex("^([0-9]{1,2}):([0-9]{1,2}):([0-9]{1,2})(?![0-9])")]
    private static partial Regex Time();
}
