namespace ActorStack.Crawler.Reports;

internal static class ReportStyle
{
    public static readonly Html Sheet = Html.Of($$"""
        :root { color-scheme: light dark; --page: light-dark(#f5f6f8, #12151a); --card: light-dark(#fff, #1b2027);
          --ink: light-dark(#1b2430, #e4e8ee); --quiet: light-dark(#5f6b7a, #98a3b3); --line: light-dark(#e2e6ec, #2c333d);
          --accent: light-dark(#2563c9, #74a7f7); --good: light-dark(#17794a, #5fce96); --warn: light-dark(#9a5b00, #eab35a);
          --bad: light-dark(#bd2c2c, #f28b8b) }
        body { margin: 0 auto; padding: 24px; max-width: 1160px; background: var(--page); color: var(--ink);
          font: 14px/1.5 system-ui, sans-serif }
        h1 { margin: 0; font-size: 22px; overflow-wrap: anywhere }
        h2 { margin: 0 0 8px; font-size: 16px }
        p { margin: 4px 0 }
        a { color: var(--accent); text-decoration: none }
        a:hover { text-decoration: underline }
        nav { display: flex; flex-wrap: wrap; gap: 4px 18px; margin-bottom: 16px }
        main { display: grid; gap: 14px; grid-template-columns: minmax(0, 1fr) }
        section, .cards > div { background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: 14px 18px }
        .cards { display: grid; gap: 14px; grid-template-columns: repeat(auto-fit, minmax(120px, 1fr)); color: var(--quiet) }
        .cards b { display: block; color: var(--tone, var(--ink)); font-size: 24px; white-space: nowrap }
        .pair { display: grid; gap: 14px; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)) }
        .good { --tone: var(--good) } .warn { --tone: var(--warn) } .bad { --tone: var(--bad) }
        .quiet, .count, .legend, th { color: var(--quiet); font-weight: 400 }
        .badge { padding: 1px 7px; border-radius: 4px; white-space: nowrap; font: 12px ui-monospace, monospace;
          color: var(--tone, var(--quiet)); background: color-mix(in srgb, currentColor 12%, transparent) }
        .rows { max-height: 480px; overflow: auto }
        table { width: 100%; border-collapse: collapse }
        th, td { padding: 5px 14px 5px 0; text-align: left; vertical-align: top }
        th { position: sticky; top: 0; background: var(--card); font-size: 12px; white-space: nowrap }
        td { border-top: 1px solid var(--line) }
        td a, td .quiet { overflow-wrap: anywhere }
        .n { width: 1%; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
        .bar { display: block; min-width: 100px; padding-top: 7px }
        .bar i { display: block; height: 8px; border-radius: 2px; background: var(--accent) }
        .legend { font-size: 12px }
        .legend i { display: inline-block; width: 12px; vertical-align: middle }
        .legend .responses { height: 10px; background: var(--accent); opacity: .55 }
        .legend .bytes { height: 2px; margin-left: 14px; background: var(--warn) }
        svg { display: block; width: 100% }
        svg line { stroke: var(--line) } svg text { fill: var(--quiet); font-size: 11px } svg rect { fill: var(--accent); opacity: .55 }
        svg polyline { fill: none; stroke: var(--warn); stroke-width: 1.5; stroke-linejoin: round }
        .gallery { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)) }
        figure { margin: 0; min-width: 0 }
        figure img { width: 100%; aspect-ratio: 8 / 5; object-fit: cover; object-position: top;
          border: 1px solid var(--line); border-radius: 4px }
        figcaption { overflow: hidden; font-size: 12px; white-space: nowrap; text-overflow: ellipsis }
        """);
}
