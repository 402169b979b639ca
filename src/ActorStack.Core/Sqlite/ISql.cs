namespace ActorStack.Core.Sqlite;

/// <summary>
/// The part of a blocking connection that PostgreSQL can offer too. SQL written against it keeps to what both understand, and marks
/// its parameters with <c>?</c> or <c>?N</c>.
/// </summary>
internal interface ISql
{
    int VariableLimit { get; }

    /// <summary>Runs one statement and returns the number of rows that it changed.</summary>
    int Execute(string sql, params ReadOnlySpan<SqlValue> values);

    /// <summary>The rows, one at a time. No other statement may run until they are all read or let go.</summary>
    IEnumerable<ISqlRow> Rows(string sql, params SqlValue[] values);
}

/// <summary>The row that a statement stands on. It is valid until the statement moves.</summary>
internal interface ISqlRow
{
    bool IsNull(int column);

    long Long(int column);

    string Text(int column);

    ReadOnlySpan<byte> Bytes(int column);
}
