using System.Text.Json;
using System.Text.Json.Serialization;

namespace ActorStack.Cluster.Api;

/// <summary>How the API spells JSON, for the server and its client.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Client { get; } = Spell(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Spell(JsonSerializerOptions options)
    {
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        options.NumberHandling = JsonNumberHandling.Strict;
        return options;
    }

    /// <summary>A misspelt or missing member is an error to the server. A client reads past new ones, to work with newer servers.</summary>
    public static void SpellStrictly(JsonSerializerOptions options)
    {
        Spell(options).UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
    }
}
