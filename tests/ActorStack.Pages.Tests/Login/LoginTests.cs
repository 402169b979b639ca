using ActorStack.Core;
using ActorStack.Pages.Login;
using ActorStack.Pages.Scripts;
using ActorStack.Pages.Tests.Scripts;
using ActorStack.TestKit.Servers;

namespace ActorStack.Pages.Tests.Login;

public sealed class LoginTests : ScriptTest
{
    private const string Password = "pä$s w&rd";

    [Fact]
    public async Task A_plain_form_is_sent_by_the_rules_of_HTML()
    {
        Web.On("/in", Reply.Html("<h1>Welcome</h1>"));
        var result = await LogInAsync(
            """
            <form id=f method=post action=/in><input type=hidden name=token value="t 1"><input type=hidden name=_charset_>
            <input name=user value=old maxlength=5><input type=password name=pw><label><input type=checkbox name=keep>Keep</label>
            <input type=checkbox name=unchecked><fieldset disabled><input name=off></fieldset>
            <select name=lang><option>en<option value=d>Deutsch</select>
            <textarea name=note>a
            b</textarea><button name=go value=1></button><button name=other></button></form><input form=f name=outside value=x>
            <script>f.remove()</script>
            """,
            "type [name=user] alice-too-long", "press Tab", "type [name=pw] $SECRET", "click label", "type select Deutsch",
            "click [name=pw]",
            "press Enter", "expect text welcome", "expect url /in", "expect no form");

        Assert.Null(result.StepFailure);
        Assert.Equal(
            "token=t+1&_charset_=UTF-8&user=alice&pw=p%C3%A4%24s+w%26rd&keep=on&lang=d&note=a%0D%0Ab&go=1&outside=x",
            Web.Requests[^1].Text);
        Assert.Equal(Web.Url().TrimEnd('/'), Web.Requests[^1]["Origin"]);
    }

    [Theory]
    [InlineData("<form action=/in?old accept-charset=iso-8859-1>", "", "GET /in?pw=p%E4%24s+w%26rd ")]
    [InlineData("<form action=/no>", "formaction=/in formmethod=post formenctype=text/plain", "\r\n\r\npw=pä$s w&rd\r\n")]
    [InlineData("<form method=post enctype=multipart/form-data>", "", "form-data; name=\"pw\"\r\n\r\npä$s w&rd\r\n--")]
    [InlineData("<table><form method=post action=/in><tr><td>", "", "\r\n\r\npw=p%C3%A4")]
    public async Task A_form_chooses_its_method_and_encoding(string form, string button, string expected)
    {
        await LogInAsync($"{form}<input name=pw><button {button}></button>", "type input ${SECRET}", "click button");

        Assert.Contains(expected, Web.Requests[^1].Head + Web.Requests[^1].Text);
    }

    [Theory]
    [InlineData("<p>", "line 2 (type input): no element matches")]
    [InlineData("<input readonly>", "line 2 (type input): the element does not take that text")]
    [InlineData("<form><input name=pw type=email></form>", "its field \"pw\" is invalid (typeMismatch)")]
    [InlineData("<form action=/in><input name=pw></form>", "line 4 (wait for .account): that is not so")]
    [InlineData("<meta http-equiv=Content-Security-Policy content=\"form-action 'none'\"><form><input name=pw></form>",
        "line 3 (press Enter): refused by rule")]
    public async Task A_failure_names_its_step_and_no_secret(string page, string expected)
    {
        var failure = (await LogInAsync(page, "type input $SECRET", "press Enter", "wait for .account")).StepFailure;

        Assert.Contains(expected, failure);
        Assert.DoesNotMatch("w(&|%26)rd", failure);
    }

    [Fact]
    public async Task A_short_text_is_not_blanked_out_of_the_words_of_a_failure() =>
        Assert.Contains("(expect text done)", (await LogInAsync("<input>", "type input e", "expect text done")).StepFailure);

    [Theory]
    [InlineData("click a", "must begin with")]
    [InlineData("open example.org\ntpye a hunter2",
        "line 2: a step begins with open, type, press, click, wait for or expect. Is \"type\" meant")]
    [InlineData("open example.org\n\ntype #a $UNSET", "line 3: the environment variable UNSET is not set")]
    [InlineData("open example.org\ntype a[ hunter2", "line 2: the CSS selector is malformed")]
    [InlineData("open example.org\ntype a Jos\uFFFD", "line 2: it is not UTF-8")]
    [InlineData("open example.org\npress Return", "line 2: that is not a key")]
    public void A_wrong_file_is_refused_with_its_line(string text, string expected)
    {
        var message = Assert.Throws<ActorStackException>(() => Read(text)).Message;

        Assert.Contains(expected, message);
        Assert.DoesNotContain("hunter2", message);
    }

    private static IReadOnlyList<LoginStep> Read(string text)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["login.txt"], text);
        return LoginFile.Read(folder["login.txt"], name => name == "SECRET" ? Password : null).Steps;
    }

    private Task<ScriptResult> LogInAsync(string page, params string[] steps) => RunAsync(
        Reply.Html($"<!doctype html>{page}"),
        Scripts with { RunsPageScripts = false, Steps = Read(string.Join('\n', [$"open {Web.Url()}", .. steps])) });
}
