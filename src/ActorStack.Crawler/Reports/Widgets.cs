using ActorStack.Core.Text;

namespace ActorStack.Crawler.Reports;

/// <summary>The parts that the report's sections are made of.</summary>
internal static class Widgets
{
    private const int MaxShownChars = 160;

    public static Html Section(string id, string title, long count, Html content) => Html.Of($"""
        <section id="{id}"><h2>{title} {(count > 0 ? Html.Of($"<span class=count>{count:N0}</span>") : Html.Empty)}</h2>{content}</section>

        """);

    public static Html Nothing(string text) => Html.Of($"<p class=quiet>{text}</p>");

    /// <summary>A table. A heading that starts with '#' is that of a column of numbers.</summary>
    public static Html Table(string[] headings, IEnumerable<object?[]> rows)
    {
        Html Cell(string tag, object? value, int column) =>
            Html.Of($"<{tag}{(headings[column].StartsWith('#') ? Html.Of($" class=n") : Html.Empty)}>{value:N0}</{tag}>");
        var body = rows.Select(row => Html.Of($"<tr>{row.Select((value, i) => Cell("td", value, i))}</tr>\n"));
        var head = headings.Select((text, i) => Cell("th", text.TrimStart('#'), i));
        return Html.Of($"<div class=rows><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>");
    }

    public static Html More(long shown, long all) =>
        all <= shown
            ? Html.Empty
            : Html.Of($"<p class=quiet>Showing {shown:N0} of {all:N0}. <code>actorstack export --format csv</code> lists every URL.</p>");

    /// <summary>A link, if the URL is one that is safe to follow from a local page.</summary>
    public static Html Link(string url) =>
        url.StartsWith("http://", StringComparison.Ordinal) || url.StartsWith("https://", StringComparison.Ordinal)
        ? Html.Of($"<a href=\"{url}\">{Shorten(url)}</a>")
        : Html.Of($"{Shorten(url)}");

    public static Html Lines(IEnumerable<Html> lines) => Html.Of($"{lines.Select(line => Html.Of($"<div>{line}</div>"))}");

    public static Html Badge(string text, string tone) => Html.Of($"<span class=\"badge {tone}\">{text}</span>");

    public static Html Status(int status) => Badge($"{status}", status switch { < 300 or 304 => "good", < 400 => "warn", _ => "bad" });

    public static Html Bar(double share) => Html.Of($"<span class=bar><i style=\"width:{Math.Max(share * 100, 1):0.#}%\"></i></span>");

    public static string Shorten(string text) => TerminalText.Clean(text.Length <= MaxShownChars ? text : text[..MaxShownChars] + "…");

    /// <summary>Bars for responses a second, under a line for bytes a second. Each has its own axis.</summary>
    public static Html Chart(Throughput throughput)
    {
        const double Left = 56, Width = 960, Top = 12, Height = 150;
        var (steps, perSecond) = (throughput.Steps, 1000.0 / throughput.StepMs);
        var (mostResponses, mostBytes) = (1L, 1L);
        steps.ForEach(step => (mostResponses, mostBytes) = (Math.Max(mostResponses, step.Responses), Math.Max(mostBytes, step.Bytes)));
        var pitch = Width / Math.Max(steps.Count, 12);
        double Y(double share) => Top + (Height * (1 - share));
        Html Rate(double share) => Html.Of($"{share * mostResponses * perSecond:#,0.#}");
        Html Level(double share) => Html.Of($"""
            <line x1="{Left}" x2="{Left + Width}" y1="{Y(share)}" y2="{Y(share)}"/>
            <text x="{Left - 8}" y="{Y(share) + 4}" text-anchor="end">{Rate(share)}</text>
            <text x="{Left + Width + 8}" y="{Y(share) + 4}">{Quantity.FormatBytes(share * mostBytes * perSecond)}</text>
            """);

        Html[] grid = [Level(0), Level(0.5), Level(1)];
        var bars = steps.Select((step, i) => Html.Of($"""
            <rect x="{Left + (i * pitch) + 1:0.#}" y="{Y((double)step.Responses / mostResponses):0.#}"
            width="{pitch - 2:0.#}" height="{Height * step.Responses / mostResponses:0.#}">
            <title>{step.Responses:N0} responses, {Quantity.FormatBytes(step.Bytes)}</title></rect>
            """));
        var points = steps.Select((step, i) => Html.Of($"{Left + ((i + 0.5) * pitch):0.#},{Y((double)step.Bytes / mostBytes):0.#} "));
        return Html.Of($"""
            <p class=legend><i class=responses></i> responses a second (left) <i class=bytes></i> bytes a second (right)</p>
            <svg viewBox="0 0 1090 186" role="img" aria-label="Throughput over time">{grid}{bars}<polyline points="{points}"/>
            <text x="{Left}" y="182">0 s</text>
            <text x="{Left + (steps.Count * pitch):0.#}" y="182" text-anchor="end">{Quantity.FormatTime(throughput.Duration)}</text></svg>
            """);
    }
}
