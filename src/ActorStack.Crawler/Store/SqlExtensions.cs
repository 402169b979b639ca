using System.Collections.Concurrent;
using System.Numerics;
using ActorStack.Core.Sqlite;
using ActorStack.Core.Text;

namespace ActorStack.Crawler.Store;

/// <summary>Shorthands for reading rows, and statements over many values at once.</summary>
internal static class SqlExtensions
{
    private const int MostRowsPerStatement = 128;
    private static readonly ConcurrentDictionary<(string Template, int Rows), string> Expanded = new();

    public static List<T> Query<T>(this ISql sql, string query, Func<ISqlRow, T> read, params SqlValue[] values) =>
        [.. sql.Rows(query, values).Select(read)];

    public static T? First<T>(this ISql sql, string query, Func<ISqlRow, T> read, params SqlValue[] values) =>
        sql.Rows(query, values).Select(read).FirstOrDefault();

    public static long? Scalar(this ISql sql, string query, params SqlValue[] values) => sql.First(query, row => row.LongOrNull(0), values);

    /// <summary>
    /// Runs <paramref name="template"/> over any number of items. Its <c>{items}</c> becomes a list of placeholders, one for each item
    /// or, when an item has several values, one group in brackets. <paramref name="leading"/> fills the placeholders before that.
    /// </summary>
    public static IEnumerable<ISqlRow> RowsForEach<T>(
        this ISql sql, string template, IReadOnlyList<T> items, Func<T, SqlValue[]> valuesOf, params SqlValue[] leading)
    {
        for (var done = 0; done < items.Count;)
        {
            // Chunks are powers of two, so that a handful of prepared statements serve every count.
            var width = valuesOf(items[done]).Length;
            var fitting = Math.Min(MostRowsPerStatement, (sql.VariableLimit - leading.Length) / width);
            var count = 1 << BitOperations.Log2((uint)Math.Min(items.Count - done, fitting));
            var values = new SqlValue[leading.Length + (count * width)];
            leading.CopyTo(values, 0);
            for (var i = 0; i < count; i++)
            {
                valuesOf(items[done++]).CopyTo(values, leading.Length + (i * width));
            }

            foreach (var row in sql.Rows(Expanded.GetOrAdd((template, count), Expand, width), values))
            {
                yield return row;
            }
        }
    }

    public static void ExecuteForEach<T>(this ISql sql, string template, IReadOnlyList<T> items, Func<T, SqlValue[]> valuesOf, params SqlValue[] leading) =>
        _ = sql.RowsForEach(template, items, valuesOf, leading).Count();

    public static long? LongOrNull(this ISqlRow row, int column) => row.IsNull(column) ? null : row.Long(column);

    public static int Int(this ISqlRow row, int column) => (int)row.Long(column);

    public static int? IntOrNull(this ISqlRow row, int column) => (int?)row.LongOrNull(column);

    public static bool Bool(this ISqlRow row, int column) => row.Long(column) != 0;

    public static string? TextOrNull(this ISqlRow row, int column) => row.IsNull(column) ? null : row.Text(column);

    public static DateTimeOffset? TimeOrNull(this ISqlRow row, int column) =>
        row.IsNull(column) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.Long(column));

    public static T Code<T>(this ISqlRow row, int column)
        where T : struct, Enum =>
        Codes.Parse<T>(row.Text(column)) ?? throw new InvalidDataException($"The crawl store holds an unknown {typeof(T).Name}: {row.Text(column)}.");

    private static string Expand((string Template, int Rows) key, int width)
    {
        var item = width == 1 ? "?" : $"({string.Join(',', Enumerable.Repeat('?', width))})";
        return key.Template.Replace("{items}", string.Join(',', Enumerable.Repeat(item, key.Rows)), StringComparison.Ordinal);
    }
}
