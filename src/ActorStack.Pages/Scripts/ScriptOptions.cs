using ActorStack.Core.Configuration;

namespace ActorStack.Pages.Scripts;

/// <summary>How a page's scripts are run, and their limits. Start from <see cref="From"/> and change it with <c>with</c>.</summary>
public sealed record ScriptOptions
{
    /// <summary>Whether the page's own scripts run. Without them a <see cref="PageScript"/> and login steps still do.</summary>
    public bool RunsPageScripts { get; init; } = true;

    /// <summary>The source of the operator's script, which runs once the page has settled.</summary>
    public string? PageScript { get; init; }

    /// <summary>The steps of a login, which are taken once the page that the first one opens has settled.</summary>
    public IReadOnlyList<LoginStep> Steps { get; init; } = [];

    /// <summary>Whether a script's navigation loads the next document, as in a browser. Otherwise it is only reported.</summary>
    public bool FollowsNavigation { get; init; }

    /// <summary>What <c>navigator.userAgent</c> says.</summary>
    public string UserAgent { get; init; } = "";

    /// <summary>How long a page's scripts may compute in all. Time spent waiting for loads does not count.</summary>
    public TimeSpan Timeout { get; init; }

    /// <summary>How far the virtual clock is moved on to reach timers.</summary>
    public TimeSpan TimerHorizon { get; init; }

    /// <summary>How many bytes a page's scripts may allocate in all, whether or not they keep them.</summary>
    public long MaxAllocatedBytes { get; init; }

    /// <summary>How many loads a page's scripts may start.</summary>
    public int MaxRequests { get; init; }

    /// <summary>The options that the <c>scripts</c> section of the settings gives.</summary>
    public static ScriptOptions From(StackSettings settings, string userAgent)
    {
        var scripts = settings.Section("scripts");
        return new ScriptOptions
        {
            UserAgent = userAgent,
            Timeout = scripts.Duration("timeout", TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1)),
            TimerHorizon = scripts.Duration("timer-horizon", TimeSpan.Zero, TimeSpan.FromHours(1)),
            MaxAllocatedBytes = scripts.Size("max-allocation", 1 << 20, 1L << 40),
            MaxRequests = scripts.Integer("max-requests", 0, 100_000),
        };
    }
}

/// <summary>One line of a login file.</summary>
/// <param name="Line">Its number, for messages.</param>
/// <param name="Verb">What to do, such as <c>type</c> or <c>expect text</c>.</param>
/// <param name="Target">A URL, a selector, a key or a text.</param>
/// <param name="Text">What to type. It may be a secret.</param>
public sealed record LoginStep(int Line, string Verb, string Target, string Text = "")
{
    /// <summary>Names the step without what it types.</summary>
    public override string ToString() => $"line {Line} ({Verb} {Target})";
}
