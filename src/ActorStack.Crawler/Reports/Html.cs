using System.Globalization;
using System.Net;

namespace ActorStack.Crawler.Reports;

/// <summary>A piece of markup. The only way to make one escapes every value that is not markup already, so text stays text.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Escape)]));

    public override string ToString() => _markup;

    private static object? Escape(object? value) => value switch
    {
        null or Html or int or long or double or DateTime => value,
        IEnumerable<Html> pieces => string.Concat(pieces),
        _ => WebUtility.HtmlEncode(value.ToString()),
    };
}
