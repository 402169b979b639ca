using System.Text.Json.Nodes;

namespace ActorStack.Cluster.Tests;

/// <summary>Holds the API to api-surface.txt, as the PublicAPI files do for the libraries. After a release that file may only grow.</summary>
public sealed class ApiSurfaceTests : LoneServer
{
    [Fact]
    public async Task Routes_and_their_json_are_as_promised()
    {
        var api = JsonNode.Parse(await Api.Http.GetStringAsync("/openapi.json"));
        var routes = api["paths"].AsObject().SelectMany(path => path.Value.AsObject().Select(verb => Route(verb.Key, path.Key, verb.Value)));
        var types = api["components"]["schemas"].AsObject().SelectMany(type => Members(type.Key, type.Value));
        var (file, surface) = (Path.Combine(Require.RepositoryRoot, "tests/ActorStack.Cluster.Tests/api-surface.txt"), Lines(routes, types));
        if (Environment.GetEnvironmentVariable("RECORD_API_SURFACE") is not null)
        {
            await File.WriteAllLinesAsync(file, surface);
        }

        Assert.Equal(await File.ReadAllLinesAsync(file), surface);

        static string[] Lines(params IEnumerable<string>[] parts) => [.. parts.SelectMany(part => part.Order(StringComparer.Ordinal))];
    }

    private static string Route(string verb, string path, JsonNode operation)
    {
        var parameters = (operation["parameters"]?.AsArray() ?? [])
            .Select(each => $"{each["name"]}{(each["required"] is null ? "?" : "")}: {TypeOf(each["schema"])}")
            .Concat(operation["requestBody"] is { } body ? [Content(body)] : []);
        var answers = operation["responses"].AsObject().OrderBy(answer => answer.Key)
            .Select(answer => answer.Key[0] == '2' ? $"{answer.Key} {Content(answer.Value)}".Trim() : answer.Key);
        return $"{path} {verb.ToUpperInvariant()} {operation["operationId"]}({string.Join(", ", parameters)}) -> {string.Join(", ", answers)}";
    }

    private static IEnumerable<string> Members(string name, JsonNode type) => type["properties"] is not JsonObject members
        ? [$"{name} = {TypeOf(type)}"]
        : members.Select(member => $"{name}.{member.Key}{(IsRequired(type, member.Key) ? "" : "?")}: {TypeOf(member.Value)}");

    private static bool IsRequired(JsonNode type, string member) => type["required"]?.AsArray().Any(each => (string)each == member) == true;

    private static string Content(JsonNode part) => string.Concat((part["content"]?.AsObject() ?? [])
        .Select(media => media.Key == "application/json" ? TypeOf(media.Value["schema"]) : media.Key));

    private static string TypeOf(JsonNode schema) => schema switch
    {
        _ when schema["$ref"] is { } reference => ((string)reference).Split('/')[^1],
        _ when schema["oneOf"] is JsonArray choices => string.Join('|', choices.Select(TypeOf)),
        _ when schema["enum"] is JsonArray values => string.Join('|', values),
        _ when schema["items"] is { } items => $"{TypeOf(items)}[]",
        _ when schema["additionalProperties"] is JsonObject values => $"{{name: {TypeOf(values)}}}",
        _ => $"{(schema["type"] is JsonArray types ? string.Join('|', types) : schema["type"])} {schema["format"]}".Trim(),
    };
}
