using System.Text.Json;
using System.Xml.Linq;

namespace ActorStack.EndToEnd.Tests;

/// <summary>Holds the projects to the layers of docs/architecture.md.</summary>
public sealed class ProjectOrderTests
{
    private static readonly string[] Order =
        ["Web", "Core", "Archives", "Security", "Net", "Rendering", "Pages", "Crawler", "Hosting", "Cluster", "Cli", "TestKit"];

    private static readonly string Source = Path.Combine(Require.RepositoryRoot, "src");

    [Fact]
    public void Every_project_has_a_place_and_refers_only_to_projects_before_it()
    {
        var projects = Directory.GetDirectories(Source).SelectMany(folder => Directory.GetFiles(folder, "*.csproj"));
        Assert.Equal(Order.Order(), projects.Select(NameOf).Order());
        Assert.All(Order, project => Assert.Empty(ReferencesOf(project).Except(Order.TakeWhile(earlier => earlier != project))));
    }

    [Theory]
    [InlineData("Web", "Akka/ Microsoft.Data.Sqlite")]
    [InlineData("Net", "SkiaSharp HarfBuzzSharp AngleSharp Npgsql Microsoft.AspNetCore Akka.Cluster Akka.Remote")]
    [InlineData("Rendering", "ActorStack.Net")]
    [InlineData("Crawler", "Npgsql Microsoft.AspNetCore Akka.Cluster Akka.Remote")]
    [InlineData("TestKit", "ActorStack.Cli System.CommandLine")]
    public void A_library_does_not_pull_in_what_its_users_do_not_need(string project, string unwanted)
    {
        var assets = JsonElement.Parse(File.ReadAllBytes(Path.Combine(Source, "ActorStack." + project, "obj", "project.assets.json")));
        var pulledIn = assets.GetProperty("libraries").EnumerateObject()
            .Concat(assets.GetProperty("project").GetProperty("frameworks").EnumerateObject()
                .SelectMany(framework => framework.Value.GetProperty("frameworkReferences").EnumerateObject()))
            .Select(library => library.Name)
            .ToList();
        Assert.NotEmpty(pulledIn);
        Assert.DoesNotContain(pulledIn, name => unwanted.Split(' ').Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path)["ActorStack.".Length..];

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument.Load(Path.Combine(Source, $"ActorStack.{project}", $"ActorStack.{project}.csproj"))
            .Descendants("ProjectReference").Select(reference => NameOf(reference.Attribute("Include").Value));
}
