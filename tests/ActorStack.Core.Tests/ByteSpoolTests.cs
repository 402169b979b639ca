using ActorStack.Core.Buffers;
using CsCheck;

namespace ActorStack.Core.Tests;

public sealed class ByteSpoolTests
{
    [Fact]
    public void What_is_written_is_read_back_from_memory_or_disk() =>
        Gen.Select(Gen.Byte.Array[0, 3000].List[0, 8], Gen.Int[0, 12_000]).Sample(
            (pieces, memoryLimit) =>
            {
                using var spool = new ByteSpool(memoryLimit: memoryLimit);
                pieces.ForEach(piece => spool.Write(piece));
                byte[] expected = [.. pieces.SelectMany(piece => piece)];
                using var copy = new MemoryStream();
                spool.AsStream().CopyTo(copy, 700);

                Assert.Equal(expected, copy.ToArray());
                Assert.Equal(expected, spool.Chunks().SelectMany(chunk => chunk.ToArray()));
                Assert.Equal(expected.Length <= memoryLimit, spool.TryGetMemory(out _));
            },
            seed: "0000000000a1",
            threads: 1);

    [Fact]
    public void A_disposed_spool_cannot_be_read()
    {
        var spool = new ByteSpool();
        spool.Write("x"u8);
        spool.Dispose();
        spool.Dispose();

        Assert.Throws<ObjectDisposedException>(spool.ToArray);
    }
}
