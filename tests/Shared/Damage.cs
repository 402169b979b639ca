namespace ActorStack.Testing;

/// <summary>Seeded ways to spoil valid input, for parsers that must answer anything with a value or their own error.</summary>
internal static class Damage
{
    private const int MostAllocatedPerByte = 2048;
    private const int MostAllocatedAnyway = 1 << 20;

    /// <summary>Gives <paramref name="parse"/> cut and mutated copies, and fails on another exception or a huge allocation.</summary>
    /// <returns>How many copies were refused.</returns>
    public static int Survives<TError>(byte[] valid, Action<byte[]> parse, int mutations = 1000)
        where TError : Exception
    {
        parse(valid);
        var refused = 0;
        foreach (var input in Copies(valid, mutations))
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => parse(input));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (error is not (null or TError) || allocated > MostAllocatedAnyway + ((long)MostAllocatedPerByte * input.Length))
            {
                Assert.Fail($"{allocated} bytes allocated for {Convert.ToBase64String(input)}\n{error}");
            }

            refused += error is null ? 0 : 1;
        }

        return refused;
    }

    private static IEnumerable<byte[]> Copies(byte[] valid, int mutations)
    {
        for (var length = 0; length < valid.Length; length += 1 + (valid.Length / 200))
        {
            yield return valid[..length];
        }

        var random = new Random(valid.Length);
        for (var i = 0; i < mutations; i++)
        {
            var copy = valid.ToList();
            for (var edits = random.Next(1, 4); edits > 0 && copy.Count > 0; edits--)
            {
                var at = random.Next(copy.Count);
                var count = Math.Min(random.Next(1, 9), copy.Count - at);
                var replacement = random.Next(5) switch
                {
                    0 => [],
                    1 => Enumerable.Repeat((byte)0xff, count),
                    2 => Enumerable.Repeat((byte)0, count),
                    3 => valid.Skip(random.Next(valid.Length)).Take(count),
                    _ => [(byte)random.Next(256), .. copy.GetRange(at + 1, count - 1)],
                };
                copy = [.. copy[..at], .. replacement, .. copy[(at + count)..]];
            }

            yield return [.. copy];
        }
    }
}
