using System.Text;

namespace ActorStack.Core.Text;

/// <summary>
/// Reads the text files that users hand over: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-16 without one, and any line
/// ending. Bytes that are not valid in that encoding become U+FFFD, so that the caller can name the line that holds them.
/// </summary>
internal static class TextFile
{
    /// <summary>The most that is read whole. Files of any size can be read line by line.</summary>
    public const int MaxWholeFileChars = 64 << 20;

    public const int MaxLineChars = 1 << 20;

    /// <summary>The whole text, with every line ending turned into a line feed.</summary>
    public static string ReadAll(string path)
    {
        using var reader = Open(path);
        var text = new StringBuilder();
        var block = new char[16 << 10];
        while (reader.Read(block) is > 0 and var count)
        {
            if (text.Append(block, 0, count).Length > MaxWholeFileChars)
            {
                throw new ActorStackException($"Cannot read {path}: it is larger than {Quantity.FormatBytes(MaxWholeFileChars)}.");
            }
        }

        return text.Replace("\r\n", "\n").Replace('\r', '\n').ToString();
    }

    /// <summary>Every line, blank ones too, with its number from 1.</summary>
    public static IEnumerable<(int Number, string Text)> ReadLines(string path)
    {
        using var reader = Open(path);
        var line = new StringBuilder();
        var number = 1;
        for (int c, previous = 0; (c = reader.Read()) >= 0; previous = c)
        {
            if (c == '\r' || (c == '\n' && previous != '\r'))
            {
                yield return (number++, line.ToString());
                line.Clear();
            }
            else if (c != '\n' && line.Append((char)c).Length > MaxLineChars)
            {
                throw new ActorStackException($"Cannot read {path}: line {number} is longer than {MaxLineChars} characters.");
            }
        }

        if (line.Length > 0)
        {
            yield return (number, line.ToString());
        }
    }

    public static StreamReader Open(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return new StreamReader(file, GuessUnmarkedEncoding(file), detectEncodingFromByteOrderMarks: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder." : File.Exists(path) ? e.Message : "there is no such file.";
            throw new ActorStackException($"Cannot read {path}: {cause}", e);
        }
    }

    private static Encoding GuessUnmarkedEncoding(FileStream file)
    {
        if (!file.CanSeek)
        {
            return Encoding.UTF8;
        }

        Span<byte> start = stackalloc byte[2];
        var count = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..count] switch
        {
            [not 0, 0] => Encoding.Unicode,
            [0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }
}
