using System.Text.RegularExpressions;

namespace ActorStack.Core.Sqlite;

/// <summary>What belongs to a connection and not to its file, as the SQL that gives a clone the same.</summary>
internal sealed partial record ConnectionSetup(bool IsReadOnly, List<SqlStatement> Statements)
{
    private static readonly string[] ReadPragmas = ["cache_size", "temp_store"];
    private static readonly string[] WritePragmas =
        [.. ReadPragmas, "foreign_keys", "journal_size_limit", "synchronous", "wal_autocheckpoint"];

    public static ConnectionSetup Read(SqlSession session, bool readOnly)
    {
        var pragmas = (readOnly ? ReadPragmas : WritePragmas)
            .Select(name => new SqlStatement($"PRAGMA {name} = {session.Scalar($"PRAGMA {name}")}"));
        var attached = session.Query(
            "SELECT file, name FROM pragma_database_list WHERE name NOT IN ('main', 'temp') AND file <> ''",
            row => new SqlStatement("ATTACH ? AS ?", row.Text(0), row.Text(1)));
        var temporary = readOnly ? [] : session.Query(
            "SELECT sql FROM sqlite_temp_schema WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite_%' ORDER BY rowid",
            row => new SqlStatement(CreateWithoutTemp().Replace(row.Text(0), "CREATE TEMP $1")));
        return new ConnectionSetup(readOnly, [.. pragmas, .. attached, .. temporary]);
    }

    public void Apply(SqlSession session) => Statements.ForEach(statement => session.Execute(statement.Sql, statement.Values));

    // SQLite stores a temporary object's SQL without the word TEMP. An index takes it from its table.
    [GeneratedRegex("^CREATE (TABLE|VIEW|TRIGGER)")]
    private static partial Regex CreateWithoutTemp();
}
