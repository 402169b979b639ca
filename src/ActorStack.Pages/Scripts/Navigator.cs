using ActorStack.Pages.Dom;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;
using Jint.Native;

namespace ActorStack.Pages.Scripts;

/// <summary>A window's navigations, and the history entries that its document has made.</summary>
internal sealed class Navigator(ScriptWindow window)
{
    private const int MaxEntries = 50;

    private readonly List<(WebUrl Url, JsValue State)> _entries = [(window.Url, JsValue.Null)];
    private int _index;

    public int Length => _entries.Count;

    public JsValue State => _entries[_index].State;

    /// <param name="url">Where to go.</param>
    /// <param name="source">The window whose script, link or form asks for it.</param>
    /// <param name="replaces">Whether a jump within the document takes the place of the current entry.</param>
    public void Navigate(WebUrl url, ScriptWindow source, bool replaces = false)
    {
        if (url.Scheme == "javascript")
        {
            var code = PercentEncoding.DecodeToString(url.Href.AsSpan("javascript:".Length));
            if (window.RunsScripts && source.Principal.SubsumesConsideringDomain(window.Principal)
                && window.Context.CheckInline(InlineKind.ScriptUrl, url.Href) is null)
            {
                window.Tab.Loop.Post(window, () => window.Execute(code, window.Url.Href));
            }
        }
        else if (url.Fragment is not null && url.WithoutFragment() == window.Url.WithoutFragment())
        {
            var before = window.Url;
            Record(url, JsValue.Null, replaces || url == before);
            Announce(before, isTraversal: false);
        }
        else
        {
            Load(url, source, null);
        }
    }

    /// <summary>Replaces the document. With a <paramref name="form"/>, it is that form's submission.</summary>
    public void Load(WebUrl url, ScriptWindow source, ScriptRequest? form)
    {
        if (window.Parent is { } parent)
        {
            parent.Frames.Navigate(window.FrameElement!, url, form);
            return;
        }

        if (source != window && source.Context.CheckSandbox(SandboxFlags.TopNavigation, "navigate its page") is { } refusal)
        {
            throw source.Error("SecurityError", refusal.Reason);
        }

        // A form's query may hold what was typed into it, so it is never given away as a link.
        if (form is null)
        {
            window.Tab.Discover(url);
        }

        if (url.IsHttp || url.Scheme == "file")
        {
            window.Tab.Navigate(
                new Navigation(url, source.InfoFor(ContentPolicyType.Document) with { IsFormSubmission = form is not null }, form));
        }
    }

    public void PushState(JsValue state, string? address, bool replaces)
    {
        var url = address is null ? window.Url : window.Resolve(address);
        if (url is null || (url.WithoutFragment() != window.Url.WithoutFragment() && !(url.IsHttp && url.Origin == window.Url.Origin)))
        {
            throw window.Error("SecurityError", $"A history entry for {address} cannot be made in a document of {window.Principal}.");
        }

        if (url.WithoutFragment() != window.Url.WithoutFragment())
        {
            window.Tab.Discover(url);
        }

        Record(url, state, replaces);
    }

    public void Go(int distance) => window.Tab.Loop.Post(window, () =>
    {
        if (distance != 0 && _index + (long)distance is >= 0 and var index && index < _entries.Count)
        {
            var before = window.Url;
            window.Url = _entries[_index = (int)index].Url;
            Announce(before, isTraversal: true);
        }
    });

    private void Record(WebUrl url, JsValue state, bool replaces)
    {
        if (!replaces)
        {
            _entries.RemoveRange(_index + 1, _entries.Count - _index - 1);
            if (_entries.Count == MaxEntries)
            {
                _entries.RemoveAt(0);
            }

            _entries.Add(default);
            _index = _entries.Count - 1;
        }

        (_entries[_index], window.Url) = ((url, state), url);
    }

    private void Announce(WebUrl before, bool isTraversal)
    {
        var after = window.Url;
        if (isTraversal || before != after)
        {
            new JsEvent(window, "PopStateEvent", "popstate").With("state", State).Dispatch(window.Target);
        }

        if (before.Fragment != after.Fragment && before.WithoutFragment() == after.WithoutFragment())
        {
            var change = new JsEvent(window, "HashChangeEvent", "hashchange").With("oldURL", before.Href).With("newURL", after.Href);
            window.Tab.Loop.Post(window, () => change.Dispatch(window.Target));
        }
    }
}
