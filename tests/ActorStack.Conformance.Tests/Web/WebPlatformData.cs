using System.Text.Json;
using System.Text.RegularExpressions;

namespace ActorStack.Conformance.Tests.Web;

/// <summary>Runs a JSON file of web-platform-tests cases as one test that lists its failures.</summary>
internal static class WebPlatformData
{
    public static JsonElement Load(string path) => JsonElement.Parse(File.ReadAllText(Require.SharedData("conformance/" + path)));

    /// <summary>The cases of an array, without the strings among them, which are comments.</summary>
    public static List<JsonElement> Cases(this JsonElement array) =>
        [.. array.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.String)];

    /// <summary>A string or null. Unlike <see cref="JsonElement.GetString"/>, it keeps lone surrogates.</summary>
    public static string Text(this JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? Regex.Unescape(value.GetRawText()[1..^1]) : null;

    public static string Text(this JsonElement item, string name) => item.TryGetProperty(name, out var value) ? value.Text() : null;

    public static void AssertAll(List<JsonElement> cases, int count, Func<JsonElement, (string Expected, string Actual)> run)
    {
        var failures = cases.Select(item => (Case: item, Result: run(item))).Where(item => item.Result.Expected != item.Result.Actual)
            .ToList();
        var lines = failures.Take(30)
            .Select(item => $"got {item.Result.Actual ?? "failure"} for {Regex.Replace(item.Case.GetRawText(), @"\s+", " ")}");
        Assert.True(failures.Count == 0, $"{failures.Count} of {cases.Count} fail:\n{string.Join('\n', lines)}");
        Assert.Equal(count, cases.Count);
    }
}
