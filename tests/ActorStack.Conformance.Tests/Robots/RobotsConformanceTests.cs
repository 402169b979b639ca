using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Crawler.Robots;
using ActorStack.Web.Urls;

namespace ActorStack.Conformance.Tests.Robots;

public sealed partial class RobotsConformanceTests
{
    [Fact]
    public void Every_standard_case_passes()
    {
        var cases = Directory.GetFiles(Require.SharedData("conformance/robots"), "*.textproto", SearchOption.AllDirectories)
            .SelectMany(ReadCases).Where(item => item.IsStandard).ToList();
        var failures = cases.Where(item => IsAllowed(item) != item.IsAllowed).Select(item => $"{item.File}: {item.Agent} {item.Url}")
            .ToList();
        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.Equal(378, cases.Count);
    }

    private static bool IsAllowed(Case item)
    {
        var rules = RobotsRules.Parse(Encoding.Latin1.GetBytes(item.Robots), item.Agent);

        // Some cases ask about a path that has not been percent-encoded, which no WebUrl has.
        return Ascii.IsValid(item.Url)
            ? rules.Check(WebUrl.Parse(item.Url)).Allowed
            : rules.CheckTarget(item.Url.AsSpan(item.Url.IndexOf('/', 8))).Allowed;
    }

    /// <summary>Reads protobuf text a byte to a character. Each expectation ends at a closing brace.</summary>
    private static IEnumerable<Case> ReadCases(string path)
    {
        var fields = new Dictionary<string, string>();
        var name = "";
        foreach (var token
            in Token().Matches(File.ReadAllText(path, Encoding.Latin1).Replace("\\\\", "\\x5C")).Select(match => match.Value))
        {
            if (token[0] != '#' && token[^1] == ':')
            {
                fields[name = token[..^1]] = "";
            }
            else if (token is not (['#', ..] or "}"))
            {
                fields[name] += token[0] == '"' ? Regex.Unescape(token[1..^1]) : token;
            }
            else if (token == "}" && fields.Remove("expected_outcome", out var outcome))
            {
                var isStandard = !fields.Remove("test_type", out var type) || type != "GOOGLE_SPECIFIC";
                yield return new Case(
                    Path.GetFileName(path), fields["robotstxt"], fields["testurl"], fields["useragent"], outcome == "ALLOWED", isStandard);
            }
        }
    }

    [GeneratedRegex("""#.*|"(\\.|[^"\\])*"|\w+:?|}""")]
    private static partial Regex Token();

    private sealed record Case(string File, string Robots, string Url, string Agent, bool IsAllowed, bool IsStandard);
}
