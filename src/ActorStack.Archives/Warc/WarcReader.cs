using System.Buffers;
using System.Globalization;
using System.Text;
using ActorStack.Core;
using ActorStack.Core.Buffers;

namespace ActorStack.Archives.Warc;

/// <summary>A WARC file is damaged or cut short.</summary>
internal sealed class WarcFormatException(long offset, string problem, Exception? cause = null)
    : ActorStackException($"The WARC record at byte {offset} {problem}.", cause);

/// <summary>Reads WARC 1.0 and 1.1: plain, with a gzip member per record, or gzipped as a whole. The content decides which.</summary>
internal static class WarcReader
{
    public const int MaxHeaderBytes = 4 << 20;

    /// <summary>The records from <paramref name="offset"/> on. The caller disposes each, and leaves the seekable stream alone meanwhile.</summary>
    public static IEnumerable<WarcRecord> Read(Stream file, long offset = 0)
    {
        while (offset < file.Length)
        {
            using var member = GzipMember.TryOpen(file, offset);
            var input = new ByteReader(member ?? file);
            for (var index = 0; input.SkipLineEnds(); index++)
            {
                var start = member is null ? offset + input.Consumed : offset;
                var (fields, block) = ReadRecord(input, start);
                var endsMember = !input.SkipLineEnds();
                var end = member is null ? offset + input.Consumed : endsMember ? member.End : (long?)null;
                yield return new WarcRecord(fields, block, start, member is null ? 0 : index, end - start);
            }

            offset = member?.End ?? file.Length;
        }
    }

    /// <summary>The one record that an index points to.</summary>
    public static WarcRecord ReadAt(Stream file, long offset, int indexInMember = 0)
    {
        foreach (var record in Read(file, offset))
        {
            if (indexInMember-- == 0)
            {
                return record;
            }

            record.Dispose();
        }

        throw new WarcFormatException(offset, "lies past the end of the file");
    }

    private static (WarcFields Fields, ByteSpool Block) ReadRecord(ByteReader input, long offset)
    {
        var fields = ReadHeader(input, offset);
        if (!long.TryParse(fields["Content-Length"], NumberStyles.None, CultureInfo.InvariantCulture, out var length))
        {
            throw new WarcFormatException(offset, "has no valid Content-Length");
        }

        var block = new ByteSpool(length);
        try
        {
            while (block.Length < length)
            {
                var bytes = input.Take(length - block.Length);
                block.Write(bytes.IsEmpty ? throw new WarcFormatException(offset, "is cut short") : bytes);
            }

            return (fields, block);
        }
        catch
        {
            block.Dispose();
            throw;
        }
    }

    private static WarcFields ReadHeader(ByteReader input, long offset)
    {
        var limit = input.Consumed + MaxHeaderBytes;
        var line = new ArrayBufferWriter<byte>();
        if (!input.Peek().StartsWith("W"u8) || !ReadLine().StartsWith("WARC/", StringComparison.Ordinal))
        {
            throw new WarcFormatException(offset, "does not begin with a WARC version: the file is damaged or is no WARC");
        }

        var unfolded = new StringBuilder();
        while (ReadLine() is { Length: > 0 } text)
        {
            unfolded.Append(text[0] is ' ' or '\t' ? ' ' : '\n').Append(text.Trim());
        }

        var fields = new WarcFields();
        foreach (var parts in unfolded.ToString().Split('\n').Select(text => text.Split(':', 2, StringSplitOptions.TrimEntries)))
        {
            fields.Add(parts[0], parts.ElementAtOrDefault(1));
        }

        return fields;

        string ReadLine()
        {
            line.ResetWrittenCount();
            while (!line.WrittenSpan.EndsWith("\n"u8))
            {
                var available = input.Peek();
                if (available.IsEmpty || input.Consumed > limit)
                {
                    throw new WarcFormatException(offset, available.IsEmpty ? "is cut short" : $"has a header over {MaxHeaderBytes} bytes");
                }

                line.Write(input.Take(available.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : available.Length));
            }

            return Encoding.UTF8.GetString(line.WrittenSpan.TrimEnd("\r\n"u8));
        }
    }

    private sealed class ByteReader(Stream source)
    {
        private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(16 << 10);
        private ReadOnlyMemory<byte> _available;

        public long Consumed { get; private set; }

        /// <summary>Some of the bytes that come next; none at the end.</summary>
        public ReadOnlySpan<byte> Peek() => (_available.IsEmpty ? _available = _buffer.AsMemory(0, source.Read(_buffer)) : _available).Span;

        public ReadOnlySpan<byte> Take(long most)
        {
            var bytes = Peek()[..(int)Math.Min(most, _available.Length)];
            _available = _available[bytes.Length..];
            Consumed += bytes.Length;
            return bytes;
        }

        /// <summary>Returns whether anything follows them.</summary>
        public bool SkipLineEnds()
        {
            while (Peek() is [(byte)'\r' or (byte)'\n', ..])
            {
                Take(1);
            }

            return !_available.IsEmpty;
        }
    }
}
