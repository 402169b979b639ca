using System.Text;
using ActorStack.Core.Configuration;

namespace ActorStack.Core.Tests;

public sealed class StackSettingsTests
{
    [Fact]
    public void A_later_layer_wins()
    {
        var file = StackSettings.Default.WithHocon("actorstack.profile { folder = from-file }");
        var environment = file.WithEnvironment(new Dictionary<string, string> { ["ACTORSTACK_PROFILE_FOLDER"] = "from-environment" });
        var flag = environment.With("profile.folder", "from-flag");

        Assert.Equal(
            [null, "from-file", "from-environment", "from-flag"],
            new[] { StackSettings.Default, file, environment, flag }.Select(settings => settings.Section("profile").OptionalText("folder")));
    }

    [Theory]
    [InlineData("actorstack.profile.foldr = x", "actorstack.profile.foldr (from my.conf) is not a setting. Did you mean actorstack.profile.folder?")]
    [InlineData("profile.folder = x", "profile.folder (from my.conf) is not a setting. Did you mean actorstack.profile.folder?")]
    [InlineData("actorstack.profile.folder = [a, b]", "actorstack.profile.folder (from my.conf) takes one value, not a list.")]
    [InlineData("actorstack.profile.folder = ${nowhere}", "my.conf is not valid HOCON")]
    [InlineData("actorstack.profile.folder = \"open", "my.conf is not valid HOCON")]
    [InlineData("actorstack.profile.folder = [a", "my.conf is not valid HOCON")]
    [InlineData("akka { } # {\n}\nactorstack.profile.folder = a", "my.conf is not valid HOCON: the } on line 2 has no partner.")]
    public void A_mistake_in_a_file_is_named(string hocon, string message) =>
        Assert.StartsWith(message, Assert.Throws<SettingsException>(() => StackSettings.Default.WithHocon(hocon, "my.conf")).Message);

    [Fact]
    public void A_misspelt_variable_is_named_and_a_foreign_one_is_left_alone()
    {
        var error = Assert.Throws<SettingsException>(
            () => StackSettings.Default.WithEnvironment(new Dictionary<string, string> { ["ACTORSTACK_PROFILE_FOLDR"] = "x" }));

        Assert.Contains("Did you mean ACTORSTACK_PROFILE_FOLDER?", error.Message);
        Assert.Same(StackSettings.Default, StackSettings.Default.WithEnvironment(new Dictionary<string, string> { ["ACTORSTACK_HOME"] = "x" }));
    }

    [Fact]
    public void A_bad_value_is_named_with_its_source_and_range()
    {
        var section = StackSettings.Default.With("profile.folder", "many", "--profile").Section("profile");

        Assert.Equal(
            "actorstack.profile.folder (from --profile) must be a whole number from 1 to 9, not \"many\".",
            Assert.Throws<SettingsException>(() => section.Integer("folder", 1, 9)).Message);
    }

    [Theory]
    [InlineData("250 ms", 0.25)]
    [InlineData("1.5", 1.5)]
    [InlineData("2m", 120)]
    public void Times_have_units(string text, double seconds) => Assert.Equal(
        TimeSpan.FromSeconds(seconds),
        StackSettings.Default.With("profile.folder", text).Section("profile").Duration("folder", TimeSpan.Zero, TimeSpan.FromDays(1)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void A_file_is_read_as_people_save_it(string encoding)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["a.conf"], "# mine\r\n\r\nactorstack {\r\n  profile.folder = \"é\"\r\n}\r\n", Encoding.GetEncoding(encoding));

        Assert.Equal("é", StackSettings.Default.WithFile(folder["a.conf"]).Section("profile").Text("folder"));
    }

    [Fact]
    public void Akka_settings_pass_through() =>
        Assert.Equal("DEBUG", StackSettings.Default.WithHocon("akka.loglevel = DEBUG").AkkaConfig.GetString("akka.loglevel"));
}
