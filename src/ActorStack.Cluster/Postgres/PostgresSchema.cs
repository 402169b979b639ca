using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Crawler.Store;

namespace ActorStack.Cluster.Postgres;

/// <summary>Creates or upgrades the crawl store's tables in PostgreSQL, and refuses newer ones.</summary>
internal static class PostgresSchema
{
    private static readonly Schema Tables =
        CrawlSchema.In(id: "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY", key: "BIGINT PRIMARY KEY", bytes: "BYTEA");

    public static int Apply(ISql sql)
    {
        // In any other encoding, the first title that it cannot hold would fail its job.
        if (sql.First("SHOW server_encoding", row => row.Text(0)) is not ("UTF8" or "SQL_ASCII") and var encoding)
        {
            throw new ActorStackException($"The database's encoding is {encoding}. Create one with ENCODING 'UTF8'.");
        }

        // Nodes that start together take turns.
        sql.Execute("SELECT pg_advisory_xact_lock(?)", Tables.ApplicationId);
        sql.Execute("CREATE TABLE IF NOT EXISTS actorstack_version (version BIGINT NOT NULL)");
        var version = (int)sql.Scalar("SELECT max(version) FROM actorstack_version").GetValueOrDefault();
        if (version > Tables.Version)
        {
            throw new ActorStackException(
                $"The database was written by a newer ActorStack: it is {Tables.Name} version {version}, "
                + $"and this one reads up to {Tables.Version}.");
        }

        foreach (var step in Tables.Migrations.Skip(version))
        {
            sql.Execute(step);
            sql.Execute("INSERT INTO actorstack_version (version) VALUES (?)", ++version);
        }

        return version;
    }
}
