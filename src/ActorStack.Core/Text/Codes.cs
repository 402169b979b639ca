using System.Runtime.CompilerServices;
using System.Text;

namespace ActorStack.Core.Text;

/// <summary>The stable spelling of an enum member in settings, stores and exports: <c>AddressBlocked</c> is <c>address-blocked</c>.</summary>
internal static class Codes
{
    public static string Of<T>(T member)
        where T : struct, Enum =>
        TableOf<T>.Table.Codes[Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<T, byte>(member) : Unsafe.BitCast<T, int>(member)];

    public static T? Parse<T>(string code)
        where T : struct, Enum =>
        !TableOf<T>.Table.Members.TryGetValue(code, out var member) ? null
        : Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<byte, T>((byte)member) : Unsafe.BitCast<int, T>(member);

    private static string Spell(string name)
    {
        var code = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            // The capitals of an abbreviation are one word.
            var startsWord = i > 0 && char.IsUpper(name[i]) && (!char.IsUpper(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1])));
            code.Append(startsWord ? "-" : "").Append(char.ToLowerInvariant(name[i]));
        }

        return code.ToString();
    }

    private static class TableOf<T>
    {
        public static readonly Table Table = new(typeof(T));
    }

    // It holds numbers, since tables of each enum's own type would each be compiled at start-up.
    private sealed class Table
    {
        public Table(Type type)
        {
            var (names, values) = (Enum.GetNames(type), Enum.GetValuesAsUnderlyingType(type));
            for (var i = 0; i < names.Length; i++)
            {
                var (code, value) = (Spell(names[i]), values is byte[] bytes ? bytes[i] : ((int[])values)[i]);
                Members.Add(code, value);
                Codes.TryAdd(value, code);
            }
        }

        public Dictionary<string, int> Members { get; } = [];

        public Dictionary<int, string> Codes { get; } = [];
    }
}
