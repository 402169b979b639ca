using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ActorStack.Core.Sqlite;
using Npgsql;

namespace ActorStack.Cluster.Postgres;

/// <summary>Runs the crawl store's SQL on an open PostgreSQL connection.</summary>
internal sealed partial class PostgresSql(NpgsqlConnection connection, CancellationToken cancellation) : ISql
{
    private const int MostTranslationsKept = 4096;

    private static readonly ConcurrentDictionary<string, string> Translations = new();

    /// <summary>The protocol counts parameters in 16 bits.</summary>
    public int VariableLimit => ushort.MaxValue;

    public int Execute(string sql, params ReadOnlySpan<SqlValue> values)
    {
        using var command = Command(sql, values);
        using var cancel = cancellation.Register(command.Cancel);
        return command.ExecuteNonQuery();
    }

    public IEnumerable<ISqlRow> Rows(string sql, params SqlValue[] values)
    {
        using var command = Command(sql, values);
        using var cancel = cancellation.Register(command.Cancel);
        using var reader = command.ExecuteReader();
        for (var row = new Row(reader); reader.Read();)
        {
            yield return row;
        }
    }

    // ? is the next number after the highest so far, as in SQLite.
    private static string Translate(string sql)
    {
        var highest = 0;
        return Placeholder().Replace(sql, mark =>
        {
            var number = mark.Length > 1 ? int.Parse(mark.ValueSpan[1..], CultureInfo.InvariantCulture) : highest + 1;
            highest = Math.Max(highest, number);
            return string.Create(CultureInfo.InvariantCulture, $"${number}");
        });
    }

    // PostgreSQL's text holds neither NUL nor half a surrogate pair, and a page's title may have both.
    private static string Storable(string text) => text.AsSpan().ContainsAnyExceptInRange('\u0001', '\ud7ff')
        ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.Replace('\0', '\ufffd')))
        : text;

    [GeneratedRegex(@"\?\d*")]
    private static partial Regex Placeholder();

    private NpgsqlCommand Command(string sql, ReadOnlySpan<SqlValue> values)
    {
        cancellation.ThrowIfCancellationRequested();
        var text = values.IsEmpty ? sql
            : Translations.Count < MostTranslationsKept ? Translations.GetOrAdd(sql, Translate) : Translate(sql);
        var command = new NpgsqlCommand(text, connection);
        foreach (var value in values)
        {
            var boxed = value.ToObject();
            command.Parameters.Add(new NpgsqlParameter { Value = boxed is string words ? Storable(words) : boxed ?? DBNull.Value });
        }

        return command;
    }

    private sealed class Row(NpgsqlDataReader reader) : ISqlRow
    {
        public bool IsNull(int column) => reader.IsDBNull(column);

        public long Long(int column) => reader.GetInt64(column);

        public string Text(int column) => reader.GetString(column);

        public ReadOnlySpan<byte> Bytes(int column) => reader.GetFieldValue<byte[]>(column);
    }
}
