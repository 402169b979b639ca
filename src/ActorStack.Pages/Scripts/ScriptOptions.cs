using System.Text.Json.Serialization;
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Pages.Login;

namespace ActorStack.Pages.Scripts;

/// <summary>How a page's scripts are run, and their limits. Start from <see cref="From"/> and change it with <c>with</c>.</summary>
public sealed record ScriptOptions
{
    [JsonConstructor]
    internal ScriptOptions()
    {
    }

    internal ScriptOptions(SettingsSection scripts)
    {
        Timeout = scripts.Duration("timeout", TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1));
        TimerHorizon = scripts.Duration("timer-horizon", TimeSpan.Zero, TimeSpan.FromHours(1));
        MaxAllocatedBytes = scripts.Size("max-allocation", 1 << 20, 1L << 40);
        MaxRequests = scripts.Integer("max-requests", 0, 100_000);
    }

    /// <summary>Whether the page's own scripts run. Without them a <see cref="PageScript"/> still does.</summary>
    public bool RunsPageScripts { get; init; } = true;

    /// <summary>The source of the operator's script, which runs once the page has settled.</summary>
    public string? PageScript { get; init; }

    /// <summary>Whether a script's navigation loads the next document, as in a browser. Otherwise it is only reported.</summary>
    public bool FollowsNavigation { get; init; }

    /// <summary>How long a page's scripts may compute in all. Time spent waiting for loads does not count.</summary>
    public TimeSpan Timeout { get; init; }

    /// <summary>How far the virtual clock is moved on to reach timers.</summary>
    public TimeSpan TimerHorizon { get; init; }

    /// <summary>How many bytes a page's scripts may allocate in all, whether or not they keep them.</summary>
    public long MaxAllocatedBytes { get; init; }

    /// <summary>How many loads a page's scripts may start.</summary>
    public int MaxRequests { get; init; }

    /// <summary>What <c>navigator.userAgent</c> says.</summary>
    [JsonInclude]
    internal string UserAgent { get; init; } = "";

    /// <summary>The steps of a login, which are taken once the page that the first one opens has settled.</summary>
    [JsonInclude]
    internal IReadOnlyList<LoginStep> Steps { get; init; } = [];

    /// <summary>What is in storage when the page opens.</summary>
    [JsonInclude]
    internal IReadOnlyList<StorageItem> Storage { get; init; } = [];

    /// <summary>The options that the <c>scripts</c> section of a stack's settings gives.</summary>
    /// <exception cref="Core.ActorStackException">A setting cannot be used.</exception>
    public static ScriptOptions From(NetworkStack stack) => new(stack.Settings.Section("scripts")) { UserAgent = stack.UserAgent };
}
