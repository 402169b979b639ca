using System.Diagnostics;

namespace ActorStack.Hosting.Tests;

public sealed class SampleTests
{
    [Fact]
    public async Task The_safe_fetch_sample_loads_the_good_url_and_never_reaches_the_intranet()
    {
        using var sample = Process.Start(
            new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "SafeFetch")) { RedirectStandardOutput = true });

        var output = await sample.StandardOutput.ReadToEndAsync();
        await sample.WaitForExitAsync();

        Assert.Equal(0, sample.ExitCode);
        Assert.Matches(
            "(?s)200, 14 bytes.*private-address.*private-address.*body-too-large.*file:.*refused.*HttpClient.*private-address.*saw 0 conn",
            output);
    }
}
