using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Security.Certificates;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack certs check</c></summary>
internal static class CertsCheckCommand
{
    private const int HttpsPort = 443;

    private static readonly string[] FileExtensions = [".pem", ".crt", ".cer", ".der", ".p7b", ".p7c"];
    private static readonly Argument<string> Target =
        new("URL|FILE") { Description = "A server, or a file of a certificate and then its issuers." };
    private static readonly Option<string> Host =
        new("--host") { HelpName = "HOST[:PORT]", Description = "The server that a file is meant for." };

    public static Command Create() => new StackCommand(
        "check", "Judges a certificate as a handshake would; exit 1 means refused.", "actorstack certs check example.org", RunAsync)
    {
        Target, Host, SecurityFlags.CaFile(), SecurityFlags.AllowNet(),
    };

    public static WebUrl ReadServer(string text) =>
        WebUrl.TryParse(text.Contains("://") ? text : "https://" + text) is { Scheme: "https" } url && !url.Host.Contains('*')
            ? url
            : throw new UsageException($"\"{text}\" is neither a host nor an https: URL.");

    private static async Task<int> RunAsync(CommandContext context)
    {
        var target = context.Parsed.GetRequiredValue(Target);
        var server = context.Parsed.GetValue(Host) is { } host ? ReadServer(host) : null;

        // A mistyped file name must not be looked up as a host.
        var isFile = !target.Contains("://", StringComparison.Ordinal) &&
            (Path.Exists(target) || target.Contains('/') || FileExtensions.Contains(Path.GetExtension(target).ToLowerInvariant()));
        if (!isFile && server is not null)
        {
            throw new UsageException("--host is for a file. A server's certificate is checked against the server's own name.");
        }

        await using var stack = await NetworkStack.StartAsync(context.Settings);
        var verdict = isFile
            ? stack.Security.Tls.Verifier.Verify(CertificateFile.Read(target), server?.Host, server?.EffectivePort ?? HttpsPort)
            : await HandshakeAsync(stack, ReadServer(target), context.Interrupted);
        Print(verdict);
        return verdict.Refusal is null ? ExitCode.Done : ExitCode.Failed;
    }

    private static async Task<CertificateVerdict> HandshakeAsync(NetworkStack stack, WebUrl url, CancellationToken cancellation)
    {
        CertificateVerdict? verdict = null;
        stack.Security.Tls.Judged += (host, port, found) =>
            verdict = (HostName.Key(host), port) == (HostName.Key(url.Host), url.EffectivePort) ? found : verdict;
        stack.Security.Guard.Open(url);
        var request = new LoadRequest(url) { Method = "HEAD", Limits = stack.Limits with { MaxRedirects = 0 } };
        using var result = await stack.FetchAsync(request, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return verdict ?? throw new ActorStackException($"Got no certificate from {url.Authority}: {result.Failure}");
    }

    private static void Print(CertificateVerdict verdict)
    {
        CommandContext.Print(verdict switch
        {
            { Refusal: { } refusal } => $"refused by rule {refusal}",
            { Excused: { } excused } => $"accepted by the host's exception, in spite of {excused.Rule}",
            _ => "accepted",
        });
        foreach (var (index, der) in verdict.Chain.Index())
        {
            using var certificate = CertificateFile.Load(der);
            CommandContext.Print($"{(index == 0 ? "subject" : "issuer"),-9}{certificate.Describe()}");
            CommandContext.Print($"{"",-9}SHA-256 {certificate.Fingerprint()}");
        }

        CommandContext.Print($"{"crlite",-9}{Codes.Of(verdict.Crlite)}");
    }
}
