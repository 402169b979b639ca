using System.Text.Json;
using System.Text.Json.Serialization;
using ActorStack.Core;

namespace ActorStack.Net.Cookies;

/// <summary>The text in which the cookies of a site outlast a process.</summary>
internal sealed partial record SavedCookies(int Version, IReadOnlyList<StoredCookie> Cookies)
{
    private const int CurrentVersion = 1;

    public static string Write(IEnumerable<StoredCookie> cookies) =>
        JsonSerializer.Serialize(new SavedCookies(CurrentVersion, [.. cookies]), CookieJson.Default.SavedCookies);

    public static IReadOnlyList<StoredCookie> Read(string text)
    {
        try
        {
            var saved = JsonSerializer.Deserialize(text, CookieJson.Default.SavedCookies) ?? throw new JsonException();
            return saved.Version <= CurrentVersion
                ? saved.Cookies
                : throw new ActorStackException("The cookies were saved by a newer ActorStack.");
        }
        catch (JsonException e)
        {
            throw new ActorStackException("The saved cookies are damaged.", e);
        }
    }

    [JsonSerializable(typeof(SavedCookies))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        UseStringEnumConverter = true,
        RespectNullableAnnotations = true)]
    private sealed partial class CookieJson : JsonSerializerContext;
}
