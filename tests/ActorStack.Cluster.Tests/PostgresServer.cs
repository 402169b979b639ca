using ActorStack.TestKit.Servers;

namespace ActorStack.Cluster.Tests;

/// <summary>A real PostgreSQL of the test's own, on loopback.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = FreePort.Take();
    private string _programs;

    public string Url => $"postgres://test@127.0.0.1:{_port}/postgres";

    public static async Task<PostgresServer> StartAsync()
    {
        var programs = Path.Combine(Directory.GetDirectories(Require.Installed("/usr/lib/postgresql", "postgresql")).Order().Last(), "bin");
        Require.Installed(Path.Combine(programs, "initdb"), "postgresql");
        var server = new PostgresServer { _programs = programs };
        if (Environment.IsPrivilegedProcess)
        {
            (await ActorStackProcess.RunProgramAsync("chown", ["postgres", server._folder.Path])).Expect(0);
        }

        await server.RunAsync("initdb", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-sync");
        await server.ControlAsync("start");
        return server;
    }

    public Task ControlAsync(params string[] action) => RunAsync(
        "pg_ctl", ["-w", "-l", _folder["log"], "-o", $"-p {_port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''", .. action]);

    public async ValueTask DisposeAsync()
    {
        await ControlAsync("stop", "-m", "immediate");
        _folder.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private async Task RunAsync(string program, params string[] arguments)
    {
        string[] command = [.. Environment.IsPrivilegedProcess ? [Require.Program("runuser", "util-linux"), "-u", "postgres", "--"]
            : (string[])[], Path.Combine(_programs, program)];
        (await ActorStackProcess.RunProgramAsync(command[0], [.. command[1..], "-D", _folder["data"], .. arguments], folder: _folder.Path)).Expect(0);
    }
}
