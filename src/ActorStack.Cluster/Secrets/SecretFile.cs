using System.Security.Cryptography;
using System.Text;
using ActorStack.Core;
using ActorStack.Core.Text;

namespace ActorStack.Cluster.Secrets;

/// <summary>Files that only their owner may read.</summary>
internal static class SecretFile
{
    public const string TokenName = "token";

    private const int ShortestToken = 16;

    /// <summary>Creates the file, which must not exist.</summary>
    public static void Create(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(path, options);
        file.Write(Encoding.ASCII.GetBytes(text + "\n"));
    }

    public static void CreateToken(string path) => Create(path, RandomNumberGenerator.GetHexString(48, lowercase: true));

    public static string ReadToken(string path) =>
        TextFile.ReadAll(path).Trim() is { Length: >= ShortestToken } token && token.All(c => c is > ' ' and < '\x7f')
            ? token
            : throw new ActorStackException($"{path} must hold one token of at least {ShortestToken} ASCII characters without spaces.");
}
