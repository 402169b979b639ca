using System.Buffers;
using System.Text;
using ActorStack.Net.Channels;
using ActorStack.Net.Cookies;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Http;

/// <summary>A request as it will be sent: a hop and every header for it. It knows which of them an archive must not see.</summary>
internal sealed class OutgoingRequest(LoadHop hop)
{
    private static readonly SearchValues<char> NeverInValue = SearchValues.Create("\r\n\0");

    private readonly List<Line> _lines = new(12);

    public LoadHop Hop => hop;

    /// <summary>Null if the request sends no cookies and its response may set none.</summary>
    public CookieRequest? Cookies { get; set; }

    public IEnumerable<Header> Headers => _lines.Select(line => line.Header);

    /// <summary>Whether sending it twice does no harm, so that it can be sent again when a connection dies under it.</summary>
    public bool IsIdempotent => hop.Method is "GET" or "HEAD" or "OPTIONS" or "TRACE" or "PUT" or "DELETE";

    public string? this[string name]
    {
        get
        {
            string? joined = null;
            foreach (var line in _lines)
            {
                joined = !line.Header.Is(name) ? joined : joined is null ? line.Header.Value : $"{joined}, {line.Header.Value}";
            }

            return joined;
        }
    }

    public static bool IsValid(Header header) => HttpSyntax.IsToken(header.Name) && !header.Value.AsSpan().ContainsAny(NeverInValue);

    public void Add(string name, string value) => Add(name, value, recorded: value);

    /// <summary>Adds a header whose value in the record is <paramref name="recorded"/>; null leaves it out of the record.</summary>
    public void Add(string name, string value, string? recorded)
    {
        if (!IsValid(new Header(name, value)))
        {
            throw new LoadException(LoadError.InvalidRequest, $"The header \"{name}\" has a character that cannot be sent.");
        }

        _lines.Add(new Line(new Header(name, AsBytes(value)), recorded is null ? null : AsBytes(recorded)));
    }

    /// <summary>Adds the jar's cookies after any that the caller gave, since servers read only one <c>Cookie</c> header.</summary>
    public void AddCookies(string cookies, string? recorded)
    {
        var given = this["Cookie"];
        _lines.RemoveAll(line => line.Header.Is("Cookie"));
        Add("Cookie", given is null ? cookies : $"{given}; {cookies}", recorded);
    }

    public void AddIfAbsent(string name, string value)
    {
        if (value.Length > 0 && this[name] is null)
        {
            Add(name, value);
        }
    }

    /// <summary>The head as an archive keeps it: as the origin server got it, less the user's secrets.</summary>
    public byte[] ToRecord()
    {
        var head = new byte[Write([], hop.Url.PathAndQuerySpan, extra: "", forRecord: true)];
        Write(head, hop.Url.PathAndQuerySpan, extra: "", forRecord: true);
        return head;
    }

    /// <summary>
    /// Writes the head in HTTP/1.1 syntax and returns its length. With an empty <paramref name="output"/> it only measures.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="target">What follows the method.</param>
    /// <param name="extra">Whole header lines that are meant for a proxy.</param>
    /// <param name="forRecord">Whether to write the recorded values.</param>
    public int Write(Span<byte> output, ReadOnlySpan<char> target, string extra, bool forRecord = false)
    {
        var length = 0;
        Put(output, hop.Method, " ", target, " HTTP/1.1\r\n");
        foreach (var line in _lines)
        {
            if ((forRecord ? line.Recorded : line.Header.Value) is { } value)
            {
                Put(output, line.Header.Name, ": ", value, "\r\n");
            }
        }

        Put(output, extra, "", "", "\r\n");
        return length;

        void Put(Span<byte> to, ReadOnlySpan<char> first, string between, ReadOnlySpan<char> second, string end)
        {
            length += to.IsEmpty ? first.Length : Encoding.Latin1.GetBytes(first, to[length..]);
            length += to.IsEmpty ? between.Length : Encoding.Latin1.GetBytes(between, to[length..]);
            length += to.IsEmpty ? second.Length : Encoding.Latin1.GetBytes(second, to[length..]);
            length += to.IsEmpty ? end.Length : Encoding.Latin1.GetBytes(end, to[length..]);
        }
    }

    // Text that is no string of bytes is sent as UTF-8.
    private static string AsBytes(string value) =>
        value.AsSpan().ContainsAnyExceptInRange('\0', '\u00ff') ? Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(value)) : value;

    private readonly record struct Line(Header Header, string? Recorded);
}
