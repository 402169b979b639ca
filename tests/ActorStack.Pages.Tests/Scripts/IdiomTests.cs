namespace ActorStack.Pages.Tests.Scripts;

/// <summary>What older pages and libraries do. Each expected value is Chromium's.</summary>
public sealed class IdiomTests : ScriptTest
{
    private const string Markup = """
        <form name=f><select name=s><option>a<option>b</select><input type=radio name=r value=1 checked><input type=radio name=r value=2>
        <input type=file name=up><input type=odd name=q></form><p id=p style="margin:1px 2px">
        """;

    [Fact]
    public async Task Scripts_get_the_answers_that_a_browser_gives()
    {
        (string Code, string Value)[] cases =
        [
            ("/(y+)/.test('ayyb') && RegExp.$1", "yy"),
            ("'ab'.replace(/(a)(b)/g, () => RegExp.$2)", "b"),
            ("JSON.stringify(JSON.parse('['.repeat(200) + ']'.repeat(200))).length", "400"),
            (@"'Crème'.normalize('NFD').replace(/\p{Diacritic}/gu, '') + 'e\u0301'.normalize().length", "Creme1"),
            (string.Concat(Enumerable.Repeat("0 || ", 400)) + "'deep'", "deep"),
            ("(f.s.options.length = 1, f.s.options[1] = new Option('c'), f.s.options.add(new Option('d')), f.s.length)", "3"),
            ("(f.s.options[0] = null, f.s.options.selectedIndex = 1, [...f.s.options].map(o => o.text) + f.s.value)", "c,dd"),
            ("(f.r.value = 2, f.r.value + f.up.files.length + f.q.type)", "20text"),
            ("[new Image() instanceof Image, p instanceof Image]", "true,false"),
            ("document.createEvent('customevent') instanceof CustomEvent", "true"),
            ("getComputedStyle(p).margin", "1px 2px"),
        ];

        var result = await RunAsync(Markup + string.Concat(cases.Select(each => $"<script>log('|' + ({each.Code}))</script>")));

        Assert.Empty(result.Errors);
        Assert.Equal(cases.Select(each => each.Value), result.Title.Split('|', StringSplitOptions.TrimEntries).Skip(1));
    }
}
