using System.Diagnostics;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.Net.Tests.Proxies;

/// <summary>Debian's tinyproxy or microsocks on a loopback port, with the user <c>ann</c> and the password <c>secret</c>.</summary>
internal sealed class RealProxy(Process process, int port) : IAsyncDisposable
{
    public int Port => port;

    public static Task<RealProxy> StartTinyproxyAsync(string configFile) => StartAsync(Require.Program("tinyproxy", "tinyproxy"), port =>
    {
        File.WriteAllText(configFile, $"Port {port}\nListen 127.0.0.1\nBasicAuth ann secret\nLogLevel Critical\nMaxClients 20\n");
        return ["-d", "-c", configFile];
    });

    public static Task<RealProxy> StartMicrosocksAsync() =>
        StartAsync(Require.Program("microsocks", "microsocks"), port => ["-i", "127.0.0.1", "-p", $"{port}", "-u", "ann", "-P", "secret"]);

    public async ValueTask DisposeAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
    }

    private static async Task<RealProxy> StartAsync(string program, Func<int, string[]> arguments)
    {
        // Neither program can choose a free port itself, so one that another test takes first means another try.
        for (var tries = 0; tries < 5; tries++)
        {
            var port = FreePort.Take();
            var process = Process.Start(
                new ProcessStartInfo(program, arguments(port)) { RedirectStandardOutput = true, RedirectStandardError = true });
            await Eventually.TrueAsync(() => process.HasExited || Listens(port));
            if (!process.HasExited)
            {
                return new RealProxy(process, port);
            }
        }

        throw new InvalidOperationException($"{program} does not start.");
    }

    private static bool Listens(int port) =>
        System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Any(listener => listener.Port == port);
}
