using System.Globalization;
using ActorStack.Core.Configuration;

namespace ActorStack.Cluster;

/// <summary>A host name or address, and a port.</summary>
internal sealed record HostAndPort(string Host, int Port)
{
    public static HostAndPort? TryParse(string text) =>
        text.LastIndexOf(':') is > 0 and var colon && Uri.CheckHostName(text[..colon]) != UriHostNameType.Unknown
        && ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new HostAndPort(text[..colon], port)
            : null;

    public override string ToString() => $"{Host}:{Port}";
}

/// <summary>The section <c>actorstack.server</c>, checked. <c>reference.conf</c> explains each value.</summary>
internal sealed class ServerSettings
{
    public const string CrawlRole = "crawl";
    public const string RenderRole = "render";
    public const int MostShards = 1000;

    public ServerSettings(StackSettings settings)
    {
        var server = settings.Section("server");
        Data = Path.GetFullPath(server.OptionalText("data") ?? throw server.Invalid("data", "a folder (--data)"));
        Listen = Address(server, "listen") ?? throw server.Invalid("listen", "HOST:PORT");
        (TlsCertificate, TlsKey) = (server.OptionalText("tls-certificate"), server.OptionalText("tls-key"));
        Store = server.OptionalText("store");
        Archive = Path.GetFullPath(server.OptionalText("archive") ?? Path.Combine(Data, "jobs"));
        Roles = server.List("roles", "crawl or render", role => role is CrawlRole or RenderRole ? role : null);
        MaxRequestBytes = server.Size("max-request-size", 1 << 10, 1 << 30);
        MaxBodyBytes = (int)server.Size("max-body-size", 1 << 10, 1 << 30);
        MaxSingleLoads = server.Integer("max-single-loads", 1, 1024);
        QueryTimeout = server.Duration("query-timeout", TimeSpan.FromSeconds(1), TimeSpan.FromHours(1));
        Lease = server.Duration("lease", TimeSpan.FromSeconds(2), TimeSpan.FromMinutes(10));

        var cluster = server.Section("cluster");
        (ClusterAddress, ClusterBind, Secrets) = (Address(cluster, "address"), Address(cluster, "bind"), cluster.OptionalText("secrets"));
        Join = cluster.List("join", "HOST:PORT", HostAndPort.TryParse);
        Shards = cluster.Integer("shards", 1, MostShards);
        CheckTogether(server);
    }

    public string Data { get; }

    public HostAndPort Listen { get; }

    public string? TlsCertificate { get; }

    public string? TlsKey { get; }

    public string? Store { get; }

    public string Archive { get; }

    public string[] Roles { get; }

    public long MaxRequestBytes { get; }

    public int MaxBodyBytes { get; }

    public int MaxSingleLoads { get; }

    public TimeSpan QueryTimeout { get; }

    public TimeSpan Lease { get; }

    public HostAndPort? ClusterAddress { get; }

    public HostAndPort? ClusterBind { get; }

    public HostAndPort[] Join { get; }

    public string? Secrets { get; }

    public int Shards { get; }

    private static HostAndPort? Address(SettingsSection section, string key) =>
        section.OptionalText(key) is { } text ? HostAndPort.TryParse(text) ?? throw section.Invalid(key, "HOST:PORT") : null;

    private void CheckTogether(SettingsSection server)
    {
        var problem = ClusterAddress switch
        {
            null when Join.Length > 0 => "--join needs --cluster HOST:PORT, this node's own address.",
            null when !Roles.Contains(CrawlRole) => "A node that is in no cluster needs the role crawl.",
            { Host: "0.0.0.0" or "[::]" } or { Port: 0 } =>
                "--cluster takes the address at which other nodes reach this one. server.cluster.bind says where it listens.",
            not null when Secrets is null => "--cluster needs --secrets DIR. Make one with `actorstack cluster init --out DIR`.",
            not null when Store is null => "--cluster needs --store postgres://..., a database that every node shares.",
            not null when server.OptionalText("archive") is null => "--cluster needs --archive DIR, a folder that every node shares.",
            _ when TlsKey is not null && TlsCertificate is null => "--tls-key needs --tls-cert.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new SettingsException(problem);
        }
    }
}
