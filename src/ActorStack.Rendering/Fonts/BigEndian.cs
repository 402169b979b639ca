using System.Buffers.Binary;

namespace ActorStack.Rendering.Fonts;

/// <summary>The numbers of font files. Reading past the end throws <see cref="ArgumentOutOfRangeException"/>.</summary>
internal static class BigEndian
{
    public static ushort U16(this ReadOnlySpan<byte> data, int offset) => BinaryPrimitives.ReadUInt16BigEndian(data[offset..]);

    public static short I16(this ReadOnlySpan<byte> data, int offset) => BinaryPrimitives.ReadInt16BigEndian(data[offset..]);

    public static int I32(this ReadOnlySpan<byte> data, int offset) => BinaryPrimitives.ReadInt32BigEndian(data[offset..]);

    public static void Write16(this Stream stream, int value) => stream.Write([(byte)(value >> 8), (byte)value]);

    public static void Write32(this Stream stream, int value) =>
        stream.Write([(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value]);
}
