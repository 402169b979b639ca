using System.Runtime.InteropServices;
using System.Text;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Http;

/// <summary>Reads HTTP/1 response heads as browsers do: whatever can be understood is kept, and the rest is skipped.</summary>
internal static class ResponseHeadParser
{
    /// <summary>How far into a response its status line may begin.</summary>
    public const int MaxJunk = 1024;

    private static ReadOnlySpan<byte> Blank => " \t"u8;

    /// <summary>Where the status line begins, or -1. Servers leave blank lines, a BOM or the tail of their last body before it.</summary>
    public static int FindStart(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at <= Math.Min(bytes.Length - 6, MaxJunk); at++)
        {
            if ((bytes[at] | 0x20) == 'h' && Ascii.EqualsIgnoreCase(bytes.Slice(at, 4), "HTTP"u8) &&
                bytes[at + 4] is (byte)'/' or (byte)' ' && char.IsAsciiDigit((char)bytes[at + 5]))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>The length of the head with its blank line, or -1 if that has not come. The search can go on from an earlier one.</summary>
    public static int FindEnd(ReadOnlySpan<byte> bytes, int searched = 0)
    {
        for (var at = Math.Max(searched - 2, 0); bytes[at..].IndexOf((byte)'\n') is >= 0 and var next;)
        {
            at += next + 1;
            if (bytes[at..] is [(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..])
            {
                return at + (bytes[at] == '\n' ? 1 : 2);
            }
        }

        return -1;
    }

    public static ResponseHead? Parse(ReadOnlySpan<byte> bytes)
    {
        if (FindStart(bytes) is not (>= 0 and var start))
        {
            return null;
        }

        var head = bytes[start..];
        var rest = head = FindEnd(head) is >= 0 and var end ? head[..end] : head;
        var statusLine = TakeLine(ref rest);
        var versionLength = statusLine.IndexOfAny(Blank) is >= 0 and var blank ? blank : statusLine.Length;
        var afterVersion = statusLine[versionLength..].TrimStart(Blank);
        var digits = afterVersion.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var other ? other : afterVersion.Length;

        // Without a code, browsers take the response for a success.
        var status = digits == 0 ? 200 : int.TryParse(afterVersion[..digits], out var code) ? Math.Min(code, 999) : 999;
        return new ResponseHead(status, ParseHeaders(rest), Text(afterVersion[digits..]))
        {
            IsLegacy = statusLine[4..versionLength] is [] or [_, (byte)'0', ..] or [_, (byte)'1'] or [_, (byte)'1', _, (byte)'0', ..],
            Received = head.ToArray(),
        };
    }

    public static HeaderList ParseHeaders(ReadOnlySpan<byte> rest)
    {
        var headers = new List<Header>(12);
        while (!rest.IsEmpty)
        {
            // A line that begins with white space and continues nothing is read as a header of its own.
            var line = TakeLine(ref rest);
            var colon = line.IndexOf((byte)':');
            if (colon > 0 && Text(line[..colon]) is var name && HttpSyntax.IsToken(name))
            {
                headers.Add(new Header(name, Unfold(Text(line[(colon + 1)..]), ref rest)));
            }
        }

        return HeaderList.Create(CollectionsMarshal.AsSpan(headers));
    }

    private static string Unfold(string value, ref ReadOnlySpan<byte> rest)
    {
        StringBuilder? whole = null;
        while (rest is [(byte)' ' or (byte)'\t', ..])
        {
            (whole ??= new StringBuilder(value)).Append(' ').Append(Text(TakeLine(ref rest)));
        }

        return whole?.ToString().Trim(' ') ?? value;
    }

    private static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> rest)
    {
        var line = rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? rest[..end] : rest;
        rest = rest[line.Length..].TrimStart("\r\n"u8);
        return line;
    }

    // https://www.rfc-editor.org/rfc/rfc9110#section-5.5 lets a recipient read NUL as a space.
    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes.Trim(" \t\0"u8)).Replace('\0', ' ');
}
