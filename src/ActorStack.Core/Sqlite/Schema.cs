namespace ActorStack.Core.Sqlite;

/// <summary>What a database holds, as the steps that build it. Its version is the number of steps; a released step never changes.</summary>
/// <param name="Name">What users call it, such as "crawl store".</param>
/// <param name="ApplicationId">Marks the file as this kind of database: four ASCII letters as a number.</param>
/// <param name="Migrations">The SQL that takes version N to N + 1, from an empty database on.</param>
internal sealed record Schema(string Name, int ApplicationId, params string[] Migrations)
{
    public int Version => Migrations.Length;

    /// <summary>
    /// Refuses a foreign or newer database before anything in it is changed; else switches it to WAL and brings it up to date.
    /// </summary>
    public void Apply(SqlSession session)
    {
        var version = ReadVersion(session);
        if (session.IsReadOnly)
        {
            if (version < Version)
            {
                throw new ActorStackException($"{session.File} is an older or unfinished {Name}. Open it for writing once to upgrade it.");
            }

            return;
        }

        session.UseWriteAheadLog();
        session.ExecuteScript("PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 67108864");
        if (version < Version)
        {
            session.Transact(TransactionType.Immediate, Migrate);
        }
    }

    private int Migrate(SqlSession session)
    {
        // Read again under the write lock: another process may have got here first.
        foreach (var step in Migrations.Skip(ReadVersion(session)))
        {
            session.ExecuteScript(step);
        }

        session.ExecuteScript($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}");
        return Version;
    }

    private int ReadVersion(SqlSession session)
    {
        var (id, version, objects) = session.First(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
            row => (row.Int(0), row.Int(1), row.Int(2)));
        if (id != ApplicationId && (id, version, objects) != (0, 0, 0))
        {
            throw new ActorStackException($"{session.File} is a database of some other kind, not an ActorStack {Name}.");
        }

        return version <= Version
            ? version
            : throw new ActorStackException(
                $"{session.File} was written by a newer ActorStack: it is {Name} version {version}, and this one reads up to {Version}.");
    }
}
