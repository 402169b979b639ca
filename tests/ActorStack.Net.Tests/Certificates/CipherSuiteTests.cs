using System.Net;
using System.Net.Security;
using System.Net.Sockets;

namespace ActorStack.Net.Tests.Certificates;

public sealed class CipherSuiteTests : NetTest
{
    [Fact]
    public async Task A_server_with_only_an_older_suite_that_browsers_accept_is_reached()
    {
        const TlsCipherSuite Older = TlsCipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA;
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("Elsewhere the system chooses the suites.");
            return;
        }

        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var fetch = FetchAsync($"https://{listener.LocalEndpoint}/");
        using var client = await listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(client.GetStream());

        await tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
        {
            ServerCertificate = Authority.Issue(),
            CipherSuitesPolicy = new CipherSuitesPolicy([Older]),
        });
        await tls.WriteAsync("HTTP/1.1 204 No Content\r\n\r\n"u8.ToArray());

        using var result = await fetch;
        Assert.Equal((204, $"{Older}"), (result.Status, result.Connection.Security.CipherSuite));
    }
}
