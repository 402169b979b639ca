namespace ActorStack.Testing;

/// <summary>Finds what a test needs from outside the repository, or skips the test and says what is missing.</summary>
internal static class Require
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A file or folder of the test data that lies beside the repository, such as <c>conformance/url</c>.</summary>
    public static string SharedData(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"Needs ../shared/{relativePath}.");
        return path;
    }

    /// <summary>A file or folder that a Debian package installs.</summary>
    public static string Installed(string path, string package)
    {
        Assert.SkipUnless(Path.Exists(path), $"Needs {path} from the package {package}.");
        return path;
    }

    /// <summary>The full path of a program on the search path.</summary>
    public static string Program(string name, string package)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin");
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {name} from the package {package}.");
        return path;
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ActorStack.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the repository.");
        }

        return folder.FullName;
    }
}
