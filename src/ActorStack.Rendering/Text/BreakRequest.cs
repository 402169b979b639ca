namespace ActorStack.Rendering.Text;

/// <summary>What <see cref="TextRun.BreakAndMeasure"/> is to fit.</summary>
/// <param name="Start">The first character.</param>
/// <param name="MaxLength">At most this many characters; it is cut to the end of the run.</param>
/// <param name="Width">The room on the line.</param>
internal readonly record struct BreakRequest(int Start, int MaxLength, float Width)
{
    public TextSpacing Spacing { get; init; }

    /// <summary>Never break before the first character, as at the start of a line.</summary>
    public bool SuppressInitialBreak { get; init; }

    /// <summary>Spaces before the break hang: they count in the length but not in the width.</summary>
    public bool TrimWhitespace { get; init; }

    /// <summary>Soft hyphens are break opportunities (<c>hyphens: manual</c>).</summary>
    public bool Hyphenate { get; init; }

    /// <summary>Any two clusters may be parted while the line has no better break (<c>overflow-wrap</c>).</summary>
    public bool CanWordWrap { get; init; }

    /// <summary>The best kind of break that the line already has.</summary>
    public BreakPriority Priority { get; init; }
}

/// <summary>The part of a run that goes on one line.</summary>
/// <param name="Length">How many characters, trimmed spaces included.</param>
/// <param name="Width">Their advance, without trimmed spaces or hyphen. More than was offered when nothing fitted.</param>
/// <param name="TrimmedWidth">The advance of the trimmed spaces.</param>
/// <param name="UsedHyphen">The break is at a soft hyphen, so a hyphen is to be drawn.</param>
/// <param name="LastBreak">When everything was taken: the length up to the last break that fits, or -1.</param>
/// <param name="Priority">The best kind of break that the line has now.</param>
internal readonly record struct BreakResult(
    int Length, float Width, float TrimmedWidth, bool UsedHyphen, int LastBreak, BreakPriority Priority);

internal enum BreakPriority : byte
{
    None,
    WordWrap,
    Normal,
}
