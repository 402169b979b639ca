using ActorStack.Pages.Input;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Scripts;
using ActorStack.Pages.Tests.Scripts;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Tests.Input;

/// <summary>The numbered tests are the ten examples of nsITextInputProcessor.</summary>
public sealed class TextInputProcessorTests : ScriptTest
{
    private const string Form = """
        <input id=field><textarea id=area></textarea><script>
        var seen = [], canceled = '', last;
        for (const type of 'keydown keypress keyup beforeinput input change compositionstart compositionupdate compositionend'.split(' ')) {
          addEventListener(type, event => {
            last = event;
            seen.push(type + (event.key ?? event.data ? `(${event.key ?? event.data})` : ''));
            if (type === canceled) event.preventDefault();
          });
        }
        field.focus();
        </script>
        """;

    private static readonly KeyStroke A = new("a", "KeyA", 65), Enter = new("Enter", "Enter"), Shift = new("Shift", "ShiftLeft");

    private readonly TextInputProcessor _tip = new();
    private ScriptWindow _window;

    private string Events => Run<string>("seen.splice(0).join(' ')");

    private string Value => Run<string>("field.value + '|' + field.selectionStart");

    [Fact]
    public Task Example_1_starts_a_composition() => InFormAsync(() =>
    {
        Assert.True(Compose("some-words-are-inputted", A));
        Assert.Equal(
            "keydown(Process) compositionstart beforeinput(X) compositionupdate(X) input(X) keyup(a)",
            Events.Replace("some-words-are-inputted", "X"));
        Assert.Equal(("some-words-are-inputted|23", true, true), (Value, _tip.HasComposition, Run<bool>("last.isComposing")));
    });

    [Fact]
    public Task Example_2_has_clauses_and_a_caret() => InFormAsync(() =>
    {
        Compose("some-words-are-inputted");
        _tip.SetPendingCompositionString("some-words-are-inputted");
        _tip.AppendClauseToPendingComposition(11, ClauseKind.Converted);
        _tip.AppendClauseToPendingComposition(3, ClauseKind.Selected);
        _tip.AppendClauseToPendingComposition(9, ClauseKind.Converted);
        _tip.SetCaretInPendingComposition(11);

        Assert.True(_tip.FlushPendingComposition(A));
        Assert.Equal("some-words-are-inputted|11", Value);
    });

    [Theory]
    [InlineData(3, "keydown(Process) beforeinput(b) compositionupdate(b) input(b) compositionend(b) keyup(Enter)", "b|1")]
    [InlineData(4, "keydown(Process) compositionend(raw) keyup(Enter)", "raw|3")]
    [InlineData(5, "keydown(Process) beforeinput compositionupdate input compositionend keyup(Enter)", "|0")]
    public Task Examples_3_to_5_commit_with_a_text_commit_and_cancel(int example, string events, string value) => InFormAsync(() =>
    {
        Compose("raw");
        _ = Events;
        Action end = example switch
        {
            3 => () => _tip.CommitCompositionWith("b", Enter),
            4 => () => _tip.CommitComposition(Enter),
            _ =>
            () => _tip.CancelComposition(Enter)
        };
        end();

        Assert.Equal((events, value, false), (Events, Value, _tip.HasComposition));
    });

    [Fact]
    public Task Example_6_inserts_text_in_place_of_the_selection() => InFormAsync(() =>
    {
        Run<object>("field.value = '[old]'; field.setSelectionRange(1, 4)");

        Assert.True(_tip.CommitCompositionWith("new", A, KeyFlags.KeydownOnly | KeyFlags.DontMarkKeydownAsProcessed));
        Assert.Equal("keydown(a) compositionstart(old) beforeinput(new) compositionupdate(new) input(new) compositionend(new)", Events);
        Assert.Equal("[new]|4", Value);
    });

    [Fact]
    public Task Example_7_starts_explicitly() => InFormAsync(() =>
    {
        Assert.True(_tip.StartComposition(A));
        Assert.Equal("keydown(Process) compositionstart keyup(a)", Events);
        Assert.Throws<InvalidOperationException>(() => _tip.StartComposition());
        Assert.True(_tip.CommitCompositionWith("words"));
        Assert.Equal("words|5", Value);
    });

    [Fact]
    public Task Example_8_sends_a_named_key() => InFormAsync(() =>
    {
        Run<object>("area.focus()");

        Assert.Equal((KeyConsumption.KeypressIsConsumed, false), (_tip.KeyDown(Enter), _tip.KeyUp(Enter)));
        Assert.Equal(("keydown(Enter) keypress(Enter) beforeinput input keyup(Enter)", 13.0, "\n"),
            (Events, Run<double>("last.keyCode"), Run<string>("area.value")));
        Assert.Equal(KeyConsumption.NotConsumed, _tip.KeyDown(new KeyStroke("Escape", "Escape")));
    });

    [Theory]
    [InlineData("", 2, "keydown(a) keypress(a) beforeinput(a) input(a) keyup(a)", "a|1")]
    [InlineData("keydown", 1, "keydown(a) keyup(a)", "|0")]
    [InlineData("keypress", 2, "keydown(a) keypress(a) keyup(a)", "|0")]
    [InlineData("beforeinput", 2, "keydown(a) keypress(a) beforeinput(a) keyup(a)", "|0")]
    [InlineData("keyup", 2, "keydown(a) keypress(a) beforeinput(a) input(a) keyup(a)", "a|1")]
    public Task Example_9_sends_a_printable_key(string canceled, int consumption, string events, string value) => InFormAsync(() =>
    {
        Run<object>($"canceled = '{canceled}'");

        Assert.Equal(((KeyConsumption)consumption, canceled == "keyup"), (_tip.KeyDown(A), _tip.KeyUp(A)));
        Assert.Equal((events, value), (Events, Value));
    });

    [Fact]
    public Task Example_10_keeps_modifiers_until_each_key_is_up() => InFormAsync(() =>
    {
        _tip.KeyDown(Shift);
        _tip.BeginInputTransaction(_window);
        _tip.KeyDown(Shift with { Code = "ShiftRight" });
        _tip.KeyUp(Shift with { Code = "ShiftRight" });
        Assert.Equal("true 2 16", Run<string>("[last.shiftKey, last.location, last.keyCode].join(' ')"));
        _tip.KeyUp(Shift);
        Assert.False(Run<bool>("last.getModifierState('Shift')"));
    });

    [Fact]
    public Task Modifiers_can_be_shared_and_unshared() => InFormAsync(() =>
    {
        var other = new TextInputProcessor();
        other.ShareModifierStateOf(_tip);
        _tip.KeyDown(Shift);
        other.BeginInputTransaction(_window);
        other.KeyDown(A);
        other.KeyUp(A);
        Assert.True(Run<bool>("last.shiftKey"));
        other.ShareModifierStateOf(null);
        other.KeyUp(A);
        Assert.False(Run<bool>("last.shiftKey"));
    });

    [Fact]
    public Task A_document_has_one_owner_who_keeps_it_while_composing() => InFormAsync(() =>
    {
        var (other, told) = (new TextInputProcessor(), new List<InputNotification>());
        _tip.BeginInputTransaction(_window, told.Add);
        Compose("x");
        Assert.False(other.BeginInputTransaction(_window));
        Assert.Throws<InvalidOperationException>(() => other.KeyDown(A));
        Assert.Equal(KeyConsumption.NotConsumed, _tip.KeyDown(A));

        Run<object>("area.focus()");
        Assert.EndsWith("keydown(a) compositionend(x) change", Events);
        Assert.True(other.BeginInputTransaction(_window));
        Assert.Equal([InputNotification.RequestToCommit, InputNotification.Blur, InputNotification.EndInputTransaction], told);
        Assert.Throws<InvalidOperationException>(() => _tip.KeyDown(A));
    });

    [Theory]
    [InlineData("keydown")]
    [InlineData("compositionstart")]
    public Task The_page_can_stop_a_composition_from_starting(string canceled) => InFormAsync(() =>
    {
        Run<object>($"canceled = '{canceled}'");

        Assert.Equal((false, false, false, "|0"), (Compose("x", A), _tip.CommitCompositionWith("x", A), _tip.HasComposition, Value));
    });

    [Fact]
    public Task Calls_out_of_turn_and_wrong_arguments_throw() => InFormAsync(() =>
    {
        Assert.Throws<InvalidOperationException>(() => _tip.CommitComposition());
        Assert.Throws<InvalidOperationException>(() => _tip.CancelComposition());
        Assert.Throws<ArgumentException>(() => _tip.KeyDown(new KeyStroke("a", "NoSuchKey")));
        _tip.SetPendingCompositionString("abc");
        _tip.AppendClauseToPendingComposition(2, ClauseKind.Raw);
        Assert.Throws<ArgumentException>(() => _tip.FlushPendingComposition());
        _tip.SetCaretInPendingComposition(4);
        Assert.Throws<ArgumentException>(() => Compose("abc"));
        Assert.Equal(("", KeyConsumption.KeydownIsConsumed), (Events, _tip.KeyDown(A, KeyFlags.DefaultPrevented)));
    });

    [Fact]
    public Task Random_typing_and_editing_matches_a_plain_string() => InFormAsync(() =>
    {
        var (random, typist, text, caret) = (new Random(8), new Typist(), "", 0);
        string[] keys = ["a", "Z", "Space", "Backspace", "Delete", "ArrowLeft", "ArrowRight", "Home", "End"];
        foreach (var key in random.GetItems(keys, 300))
        {
            Assert.True(typist.Press(_window, key));
            (text, caret) = key switch
            {
                "Backspace" => caret == 0 ? (text, 0) : (text.Remove(caret - 1, 1), caret - 1),
                "Delete" => (caret == text.Length ? text : text.Remove(caret, 1), caret),
                "ArrowLeft" or "ArrowRight" => (text, Math.Clamp(caret + (key == "ArrowLeft" ? -1 : 1), 0, text.Length)),
                "Home" or "End" => (text, key == "Home" ? 0 : text.Length),
                _ => (text.Insert(caret, key == "Space" ? " " : key), caret + 1),
            };
            Assert.Equal($"{text}|{caret}", Value);
        }
    });

    [Fact]
    public void The_helpers_know_a_US_keyboard()
    {
        Assert.Equal(
            ["Enter", "NumpadEnter", "ShiftLeft", "ShiftRight", "Numpad7", "", "Digit2", "Numpad2", "", ""],
            [
                KeyNames.CodeOfNonPrintableKey("Enter"), KeyNames.CodeOfNonPrintableKey("Enter", KeyLocation.Numpad),
                KeyNames.CodeOfNonPrintableKey("Shift"),
                KeyNames.CodeOfNonPrintableKey("Shift", KeyLocation.Right), KeyNames.CodeOfNonPrintableKey("Home", KeyLocation.Numpad),
                KeyNames.CodeOfNonPrintableKey("a"), KeyNames.GuessCodeOfPrintableKey("@"),
                KeyNames.GuessCodeOfPrintableKey("2", KeyLocation.Numpad),
                KeyNames.GuessCodeOfPrintableKey("é"), KeyNames.GuessCodeOfPrintableKey("a", KeyLocation.Numpad),
            ]);
        Assert.Equal([65, 65, 50, 32, 0], new[] { "a", "A", "@", " ", "é" }.Select(key => KeyNames.GuessKeyCodeOfPrintableKey(key)));
        Assert.Equal(107, KeyNames.GuessKeyCodeOfPrintableKey("+", KeyLocation.Numpad));
    }

    private T Run<T>(string code)
    {
        using var subject = _window.Enter();
        return (T)_window.Engine.Evaluate(code).ToObject();
    }

    private bool Compose(string text, KeyStroke key = null)
    {
        _tip.SetPendingCompositionString(text);
        _tip.AppendClauseToPendingComposition(text.Length, ClauseKind.Raw);
        return _tip.FlushPendingComposition(key);
    }

    private async Task InFormAsync(Action test)
    {
        var response = new PageResource(WebUrl.Parse(Web.Url()), LoadInfo.ForOperator(), MimeType.Parse("text/html"),
            System.Text.Encoding.UTF8.GetBytes(Form));
        await using var renderers = await RendererPool.StartAsync(Stack.System, 1, Stack.Time);
        using var loader = new ChannelPageLoader(Stack, null, Stack.Limits);
        var services = new PageServices(renderers, new ParsedResources(0), Task.FromResult(FontCatalog.Bundled), Stack.Time);
        using var page = new Page(loader, response, Options with { Scripts = Scripts }, services, default);
        await Task.Factory.StartNew(
            () =>
            {
                using var tab = new Tab(page);
                tab.Open(response);
                Assert.True(_tip.BeginInputTransaction(_window = tab.Top));
                test();
            },
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
