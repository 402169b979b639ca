using SQLitePCL;

namespace ActorStack.Core.Sqlite;

/// <summary>A function that SQL can call. Clones share it, so it must be thread-safe.</summary>
/// <param name="Name">Its name in SQL.</param>
/// <param name="ArgumentCount">How many arguments it takes, or -1 for any number.</param>
/// <param name="Call">Takes and returns null, long, double, string or byte[]; it may also return a bool or an int.</param>
internal sealed record SqlFunction(string Name, int ArgumentCount, Func<object?[], object?> Call)
{
    public int Register(sqlite3 database) => raw.sqlite3_create_function(database, Name, ArgumentCount, null, Invoke);

    public int Unregister(sqlite3 database) =>
        raw.sqlite3_create_function(database, Name, ArgumentCount, null, (delegate_function_scalar?)null);

    private static object? Read(sqlite3_value value) => raw.sqlite3_value_type(value) switch
    {
        raw.SQLITE_INTEGER => raw.sqlite3_value_int64(value),
        raw.SQLITE_FLOAT => raw.sqlite3_value_double(value),
        raw.SQLITE_TEXT => raw.sqlite3_value_text(value).utf8_to_string(),
        raw.SQLITE_BLOB => raw.sqlite3_value_blob(value).ToArray(),
        _ => (object?)null,
    };

    private static void Return(sqlite3_context context, object? result)
    {
        switch (result)
        {
            case null:
                raw.sqlite3_result_null(context);
                break;
            case string text:
                raw.sqlite3_result_text(context, text);
                break;
            case byte[] bytes:
                raw.sqlite3_result_blob(context, bytes);
                break;
            case double real:
                raw.sqlite3_result_double(context, real);
                break;
            default:
                raw.sqlite3_result_int64(context, Convert.ToInt64(result, provider: null));
                break;
        }
    }

    private void Invoke(sqlite3_context context, object state, sqlite3_value[] arguments)
    {
        try
        {
            Return(context, Call([.. arguments.Select(Read)]));
        }
        catch (Exception e)
        {
            // An exception must not unwind through SQLite's native frames.
            raw.sqlite3_result_error(context, $"{Name}() failed: {e.Message}");
        }
    }
}
