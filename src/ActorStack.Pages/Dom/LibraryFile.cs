using System.Text.RegularExpressions;
using Acornima.Ast;
using Jint;

namespace ActorStack.Pages.Dom;

/// <summary>
/// One file of the folder Library: web APIs that are written in JavaScript. It is the body of a function that is given
/// <see cref="Natives"/> as <c>native</c>, and it ends by returning its exports. Those become globals, except that <c>$Name</c> holds more
/// members for the interface Name and <c>$name</c> is for the bindings. A window runs a file when one of its exports is first used.
/// </summary>
internal sealed partial class LibraryFile(int index, string source)
{
    private static readonly LibraryFile[] All =
    [
        .. typeof(LibraryFile).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".js", StringComparison.Ordinal))
            .Select((name, index) => new LibraryFile(index, Read(name))),
    ];

    public static Dictionary<string, LibraryFile> ByExport { get; } = All
        .SelectMany(file =>
            Names().Matches(file.Source[(file.Source.LastIndexOf("\nreturn {", StringComparison.Ordinal) + "\nreturn".Length)..])
            .Select(name => (name.Value, file)))
        .ToDictionary();

    /// <summary>An expression for the array of all the files' functions.</summary>
    public static Prepared<Script> AsFunctions { get; } =
        Engine.PrepareScript($"[{string.Join(',', All.Select(file => $"native => {{{file.Source}}}"))}]", "platform", strict: true);

    public int Index => index;

    private string Source => source;

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(LibraryFile).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"[\w$]+")]
    private static partial Regex Names();
}
