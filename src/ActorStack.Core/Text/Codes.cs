using System.Text.Json;

namespace ActorStack.Core.Text;

/// <summary>The stable spelling of an enum member in settings, stores and exports: <c>AddressBlocked</c> is <c>address-blocked</c>.</summary>
internal static class Codes
{
    public static string Of<T>(T member)
        where T : struct, Enum => Table<T>.Codes[member];

    public static T? Parse<T>(string code)
        where T : struct, Enum => Table<T>.Members.TryGetValue(code, out var member) ? member : null;

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> Members =
            Enum.GetNames<T>().ToDictionary(JsonNamingPolicy.KebabCaseLower.ConvertName, Enum.Parse<T>);

        public static readonly Dictionary<T, string> Codes =
            Members.DistinctBy(entry => entry.Value).ToDictionary(entry => entry.Value, entry => entry.Key);
    }
}
