namespace ActorStack.Crawler.Robots;

/// <summary>What robots.txt says about a URL.</summary>
/// <param name="Allowed">Whether it may be fetched.</param>
/// <param name="Line">The deciding line without its comment; null when no rule matched.</param>
/// <param name="LineNumber">That line's number, from 1; 0 when no rule matched.</param>
internal readonly record struct RobotsVerdict(bool Allowed, string? Line = null, int LineNumber = 0);
