using ActorStack.Core.Configuration;
using ActorStack.Web.Urls;
using Npgsql;

namespace ActorStack.Cluster.Postgres;

/// <summary>Reads a <c>postgres://</c> URL. No message quotes it, since it may hold a password.</summary>
internal static class PostgresUrl
{
    // Any other name is taken as Npgsql's own.
    private static readonly Dictionary<string, string> LibpqNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["application_name"] = "Application Name",
        ["connect_timeout"] = "Timeout",
        ["channel_binding"] = "Channel Binding",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
    };

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        if (WebUrl.TryParse(text) is not { Scheme: "postgres" or "postgresql" } url)
        {
            throw new SettingsException("--store takes a URL such as postgres://user:password@host:5432/database.");
        }

        static string? Decode(string part) => part.Length == 0 ? null : PercentEncoding.DecodeToString(part);
        var options = new NpgsqlConnectionStringBuilder
        {
            Host = Decode(url.Host.Trim('[', ']')) ?? "localhost",
            Port = url.Port ?? NpgsqlConnection.DefaultPort,
            Username = Decode(url.Username),
            Password = Decode(url.Password),
            Database = Decode(url.Path.TrimStart('/')),
            ApplicationName = "actorstack",
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var pair in (url.Query ?? "").Split('&', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('=', 2)))
        {
            var (name, value) = (Decode(pair[0]) ?? "", Decode(pair.ElementAtOrDefault(1) ?? ""));
            try
            {
                options[LibpqNames.GetValueOrDefault(name, name)] =
                    name == "sslmode" ? value?.Replace("-", "", StringComparison.Ordinal) : value;
            }
            catch (Exception e) when (e is ArgumentException or KeyNotFoundException)
            {
                throw new SettingsException($"The parameter {name} of --store is unknown or has a bad value.");
            }
        }

        return options;
    }
}
