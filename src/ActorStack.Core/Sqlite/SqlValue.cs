using SQLitePCL;

namespace ActorStack.Core.Sqlite;

/// <summary>A value to bind to a statement, without boxing. The default is NULL.</summary>
internal readonly struct SqlValue
{
    private static readonly object IntegerTag = new();

    private readonly object? _reference;
    private readonly long _bits;

    private SqlValue(object? reference, long bits = 0) => (_reference, _bits) = (reference, bits);

    public static implicit operator SqlValue(long value) => new(IntegerTag, value);

    public static implicit operator SqlValue(long? value) => value is { } number ? new(IntegerTag, number) : default;

    public static implicit operator SqlValue(bool value) => new(IntegerTag, value ? 1 : 0);

    public static implicit operator SqlValue(string? value) => new(value);

    public static implicit operator SqlValue(byte[]? value) => new(value);

    /// <summary>Times are stored as milliseconds since 1970.</summary>
    public static implicit operator SqlValue(DateTimeOffset? value) => value?.ToUnixTimeMilliseconds();

    /// <summary>Null, a long, a string or a byte array.</summary>
    public object? ToObject() => _reference == IntegerTag ? _bits : _reference;

    public int BindTo(sqlite3_stmt statement, int index) => _reference switch
    {
        null => raw.sqlite3_bind_null(statement, index),
        string text => raw.sqlite3_bind_text(statement, index, text),
        byte[] { Length: 0 } => raw.sqlite3_bind_zeroblob(statement, index, 0),
        byte[] bytes => raw.sqlite3_bind_blob(statement, index, bytes),
        _ => raw.sqlite3_bind_int64(statement, index, _bits),
    };
}
