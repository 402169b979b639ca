using ActorStack.Pages.Dom;
using ActorStack.Pages.Input;
using ActorStack.Pages.Scripts;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Login;

/// <summary>Takes the steps of a login in a page. The page that the first step opens is already there.</summary>
internal sealed class LoginRun(Tab tab)
{
    /// <summary>How many more timer horizons a <c>wait for</c> lets pass.</summary>
    private const int Patience = 5;

    private readonly Typist _typist = new();

    public string? Failure { get; private set; }

    public void Take(IReadOnlyList<LoginStep> steps)
    {
        foreach (var (index, step) in steps.Index())
        {
            var problem = index == 0 ? null : tab.Top is { } top ? Take(step, top) : "the last response is not a page";
            tab.Settle();

            // What a last step leads to need not be a page, and only its own test can judge an error page.
            problem ??= tab.NavigationFailure
                ?? (tab.Page.Response!.Status >= 400 && (step.Verb == "open" || step == steps[^1])
                    && step.Verb is "open" or "click" or "press" ? "the server refused" : null);
            if (problem is not null)
            {
                Failure = Describe(step, problem);
                return;
            }
        }
    }

    private static bool Holds(string kind, string target, ScriptWindow top) => kind switch
    {
        "text" => top.Tab.Windows.Any(window => window.Document.Body is { } body
            && Squeeze(InnerText.Of(window, body)).Contains(Squeeze(target), StringComparison.OrdinalIgnoreCase)),
        "url" => top.Url.Href.Contains(target, StringComparison.Ordinal),
        _ => (Selectors.FindAnywhere(top, target) is { } found && top.Tab.WindowOf(found)!.Layout.IsRendered(found)) != (kind == "no"),
    };

    private static string Squeeze(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private string? Take(LoginStep step, ScriptWindow top)
    {
        tab.Loop.ExtendHorizon();
        tab.Loads.RestartTimeout();
        switch (step.Verb)
        {
            case "open":
                tab.Navigate(new Navigation(WebUrl.Parse(step.Target), top.InfoFor(Security.Loads.ContentPolicyType.Document)));
                return null;
            case "press":
                return _typist.Press(top, step.Target) ? null : "the key could not be pressed";
            case "type" or "click":
                return Selectors.FindAnywhere(top, step.Target) is not { } element ? "no element matches"
                    : step.Verb == "click" ? Mouse.Click(top, element) ? null : "the element is disabled"
                    : _typist.Type(top, element, step.Text) ? null : "the element does not take that text";
        }

        var kind = step.Verb.Split(' ')[^1];
        for (var i = 0; i < Patience && step.Verb.StartsWith("wait", StringComparison.Ordinal) && !IsMet(); i++)
        {
            tab.Loop.ExtendHorizon();
            tab.Settle(IsMet);
        }

        return IsMet() ? null : "that is not so";

        bool IsMet() => tab.Top is { } now && Holds(kind, step.Target, now);
    }

    private string Describe(LoginStep step, string problem)
    {
        // A query or fragment may hold what was typed.
        var url = (tab.Top?.Url ?? tab.Page.Response!.Url).WithoutCredentials().WithoutFragment().WithQuery(null);
        var text = $"{step}: {problem.TrimEnd('.')}. The page is {url}, with status {tab.Page.Response!.Status}."
            + (tab.Errors is [.., var last] ? $" {last}" : "")
            + (tab is { Options.RunsPageScripts: false, Top.Document.Scripts.Length: > 0 }
                ? " It has scripts, which --scripts would run."
                : "");
        return Secrets.Hide(text, tab.Options.Steps);
    }
}
