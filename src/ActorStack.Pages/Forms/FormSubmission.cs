using ActorStack.Pages.Dom;
using ActorStack.Pages.Scripts;
using ActorStack.Security.Loads;
using ActorStack.Web.Encodings;
using AngleSharp.Dom;

namespace ActorStack.Pages.Forms;

// https://html.spec.whatwg.org/#form-submission-algorithm
internal static class FormSubmission
{
    /// <summary>As a user submits: the form is validated, and scripts may stop it.</summary>
    public static void Request(ScriptWindow window, IElement form, IElement? submitter)
    {
        if (!form.HasAttribute("novalidate") && submitter?.HasAttribute("formnovalidate") != true
            && Validity.Check(window, Controls.Of(form)) is [var first, ..])
        {
            window.Tab.Report(
                $"A form was not submitted: its field \"{first.GetAttribute("name") ?? first.Id}\" " +
                $"is invalid ({Validity.ProblemOf(window, first)}).");
        }
        else if (new JsEvent(window, "SubmitEvent", "submit") { Bubbles = true, IsCancelable = true }.With("submitter", submitter)
            .Dispatch(window.Wrap(form)))
        {
            Submit(window, form, submitter);
        }
    }

    /// <summary>Enter in a field clicks the form's first submit button. Without one it submits a form that has no other field.</summary>
    public static void SubmitImplicitly(ScriptWindow window, IElement field)
    {
        var controls = Controls.FormOf(field) is { } form ? Controls.Of(form).ToList() : [];
        if (controls.Find(Controls.IsSubmitButton) is { } button)
        {
            Input.Mouse.SendClick(window, button, isTrusted: true);
        }
        else if (controls.Count(control => control.LocalName == "input" && Controls.IsTextField(control)) == 1)
        {
            Request(window, Controls.FormOf(field)!, null);
        }
    }

    public static void Submit(ScriptWindow window, IElement form, IElement? submitter)
    {
        var method = Setting("method")?.ToLowerInvariant();
        var action = Setting("action") is { Length: > 0 } address ? window.Resolve(address) : window.Url;
        if (action is null || method == "dialog" || !Tree.IsConnected(form)
            || window.Context.CheckSandbox(SandboxFlags.Forms, "submit forms") is not null)
        {
            return;
        }

        var encoding = EncodingOf(window, form);
        var (entries, target) = (FormEntries.Of(form, submitter, encoding.Name), window.Frames.Named(Setting("target")));
        if (action.Scheme == "javascript")
        {
            target.History.Navigate(action, window);
        }
        else if (method == "post")
        {
            var (type, body) = FormEncoding.Body(entries, Setting("enctype"), encoding);
            target.History.Load(action, window, new ScriptRequest("POST", [new("Content-Type", type)], body));
        }
        else
        {
            target.History.Load(action.WithQuery($"?{FormEncoding.Query(entries, encoding)}"), window, new ScriptRequest("GET", [], []));
        }

        string? Setting(string name) => submitter?.GetAttribute($"form{name}") ?? form.GetAttribute(name);
    }

    private static WebEncoding EncodingOf(ScriptWindow window, IElement form)
    {
        var named = form.GetAttribute("accept-charset")?.Split(' ', ',')
            .Select(WebEncoding.ForLabel).OfType<WebEncoding>().FirstOrDefault();
        var chosen = named ?? window.Parsed.Encoding;
        return chosen.Name.StartsWith("UTF-16", StringComparison.Ordinal) ? WebEncoding.Utf8 : chosen;
    }
}
