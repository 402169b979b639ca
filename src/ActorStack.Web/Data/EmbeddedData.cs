using System.IO.Compression;

namespace ActorStack.Web.Data;

/// <summary>Reads the tables that <c>tools/web-data</c> derives.</summary>
internal static class EmbeddedData
{
    public static byte[] ReadBytes(string name)
    {
        using var stream = Open(name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static int[][] ReadTables(string name, int count)
    {
        using var reader = new BinaryReader(new BufferedStream(new BrotliStream(Open(name), CompressionMode.Decompress)));
        var tables = new int[count][];
        foreach (ref var table in tables.AsSpan())
        {
            table = new int[reader.ReadInt32()];
            var value = 0;
            foreach (ref var entry in table.AsSpan())
            {
                entry = value += reader.ReadInt32();
            }
        }

        return tables;
    }

    private static Stream Open(string name) =>
        typeof(EmbeddedData).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded.");
}
