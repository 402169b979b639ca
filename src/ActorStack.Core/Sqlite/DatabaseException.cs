using SQLitePCL;

namespace ActorStack.Core.Sqlite;

/// <summary>SQLite refused something.</summary>
internal sealed class DatabaseException(string? file, int code, string detail) : ActorStackException(Describe(file, code, detail))
{
    /// <summary>SQLite's primary result code.</summary>
    public int Code => code;

    private static string Describe(string? file, int code, string detail) => code switch
    {
        raw.SQLITE_FULL => $"Cannot write {file}: the disk is full.",
        raw.SQLITE_IOERR => $"Cannot read or write {file}: the disk is full or failing ({detail}).",
        raw.SQLITE_NOTADB or raw.SQLITE_CORRUPT => $"{file} is damaged or is not a database ({detail}).",
        raw.SQLITE_CANTOPEN => $"Cannot open {file}: its folder is missing, full or not writable.",
        raw.SQLITE_BUSY => $"{file} is locked: another process has been writing to it for too long.",
        raw.SQLITE_READONLY when file is not null => $"Cannot write {file}: it or its folder is read-only.",
        _ => $"{file ?? "The database"}: {detail}.",
    };
}
