using System.Buffers.Binary;
using System.Numerics;

namespace ActorStack.Security.Certificates.Crlite;

/// <summary>The 32-bit MurmurHash3, which the oldest cascades use.</summary>
internal static class Murmur3
{
    public static uint Hash(ReadOnlySpan<byte> data, uint seed)
    {
        var hash = seed;
        var rest = data;
        for (; rest.Length >= 4; rest = rest[4..])
        {
            hash = (BitOperations.RotateLeft(hash ^ Scramble(BinaryPrimitives.ReadUInt32LittleEndian(rest)), 13) * 5) + 0xe6546b64;
        }

        Span<byte> tail = [0, 0, 0, 0];
        rest.CopyTo(tail);
        hash ^= Scramble(BinaryPrimitives.ReadUInt32LittleEndian(tail)) ^ (uint)data.Length;
        hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
        hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
        return hash ^ (hash >> 16);
    }

    private static uint Scramble(uint word) => BitOperations.RotateLeft(word * 0xcc9e2d51, 15) * 0x1b873593;
}
